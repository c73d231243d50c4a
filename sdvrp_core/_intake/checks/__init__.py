"""Draft tables to records: each cell read, each name resolved, each contradiction named."""
