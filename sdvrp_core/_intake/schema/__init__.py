"""The tables, columns and settings, declared once, and how their values are read."""
