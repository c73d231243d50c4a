"""A study's results as sentences, tables, charts and files."""
