"""The search for fixes, and the rules that each must pass."""
