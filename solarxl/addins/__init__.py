"""The worksheet functions, installed in Excel and in LibreOffice."""
