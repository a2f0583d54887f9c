"""Results become sheets."""
