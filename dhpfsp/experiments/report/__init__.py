"""The report of a study: its tables, its figures, and the documents that hold them."""
