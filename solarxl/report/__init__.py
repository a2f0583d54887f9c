"""What a report says: text, tables, figures, equations and references, in no file format."""
