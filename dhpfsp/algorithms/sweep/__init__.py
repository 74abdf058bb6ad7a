"""The ``sweep`` solver, whose steps each seek the least energy by one deadline.

It is this project's own, and no part of the paper.
"""
