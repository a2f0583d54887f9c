"""Stage 1: text, workbooks and ranges of cells become a grid."""
