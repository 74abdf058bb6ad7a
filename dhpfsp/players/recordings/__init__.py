"""One file for each player. It watches a reference at work, and turns what it saw into steps.

Nothing here schedules, selects or breeds: no algorithm is written a second time for display.
"""
