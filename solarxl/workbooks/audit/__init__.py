"""A user's own formulas, read with the cells that they refer to."""
