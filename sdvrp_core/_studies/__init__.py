"""Both objectives over many days, under what-if scenarios."""
