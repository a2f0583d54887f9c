"""A report read back from its file, and set beside what `textbook` makes of the same record.

To expect a new table or chart, add it to `tables.py` or `charts.py`, or for the Word document to
`chapter.py`.
"""
