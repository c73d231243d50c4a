"""What the dispatch board shows of a plan, as plain data."""
