"""Plans to words, tables, charts, maps and files."""
