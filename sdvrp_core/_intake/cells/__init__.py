"""Cells, and what the text of one can mean: a number, a time, a date, a unit or a name."""
