"""Write the twelve templates into this folder: python workbook_templates/rebuild.py"""

from pathlib import Path

from solarxl.workbooks.templates import rebuild

rebuild(Path(__file__).parent)
