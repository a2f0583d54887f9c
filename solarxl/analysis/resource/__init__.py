"""The solar resource: long-term means, yearly totals, P50 and P90, and tilted planes."""
