"""Grids to draft tables: which table a sheet holds, where its header is, which rows count."""
