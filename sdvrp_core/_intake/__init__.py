"""Files to tables to a day."""
