"""The pooled model, which starts from what many other stations (the pool) have in common."""
