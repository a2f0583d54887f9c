"""The add-in for Excel: solarxl.xlam, with its VBA and its ribbon."""
