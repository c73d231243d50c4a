"""From files to a day. `read.py` is the way in; `book.py` and `sheet.py` lead through the steps:

files/       bytes to grids of cells
layout/      each grid's header, and the table that it holds
columns/     which column plays which role
rows/        which rows count, and for how many orders or trucks; this gives a draft
checks/      one date's draft to a day, or to problems

A step imports none that comes after it. Beneath them all lie `drafts/` (the tables as text that
can be edited), `vocabulary/` (the words), `schema/` (the tables) and `cells/` (single values).
"""
