"""What every workbook is made with: a Page is laid out, styled, and written to an xlsx file."""
