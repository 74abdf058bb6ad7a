"""The explorer: one HTML page with a front beside the Gantt chart of any of its points.

`data` puts what the page shows into JSON, and `page` joins that with the scripts in ``web``.
"""
