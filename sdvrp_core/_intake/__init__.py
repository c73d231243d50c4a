"""From files to a day. `read.py` leads through the steps:

files/    bytes to grids of cells
layout/   each grid's header and table; `tabulate.py` then draws on the next two
columns/  which column plays which role
rows/     which rows count, and for how many orders or trucks
drafts/   the tables as text that can be edited, and answers written into them
checks/   one date's tables to a day, or to problems

`cells/` reads single values, and `schema/` declares the tables. A step that is in doubt calls
`DraftTable.ask`, and finds the user's answer with `DraftTable.answer` on the next reading.
"""
