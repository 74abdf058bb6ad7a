"""Tables of times in CSV files and workbooks, and the table of a schedule."""
