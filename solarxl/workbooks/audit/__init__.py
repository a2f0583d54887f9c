"""Checks a user's formulas for mistakes, and explains their error values."""
