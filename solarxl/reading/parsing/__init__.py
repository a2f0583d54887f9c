"""Read the words, numbers and dates in a cell or a column. All three stages use this."""
