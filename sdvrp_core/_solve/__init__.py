"""A day to plans."""
