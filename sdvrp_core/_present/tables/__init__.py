"""Plans as typed tables, which workbooks, pages and frames are made from."""
