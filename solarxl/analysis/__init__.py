"""A Station becomes results."""
