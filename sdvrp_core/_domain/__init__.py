"""A day, its rules and its plans. Imports nothing else of the package."""
