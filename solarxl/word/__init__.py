"""Reports as Word documents, and figures as images.

python-docx and matplotlib are slow to import, so other parts import these modules only when needed.
"""
