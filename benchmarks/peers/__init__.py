"""The methods that `benchmarks.compare` runs beside the product's own, and its machinery."""
