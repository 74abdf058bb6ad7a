"""The steps of the ``sweep`` solver, which seek the least energy by one deadline.

They are this project's own, and no part of the paper.
"""
