"""A day as the numbers that the search and the bound work on."""
