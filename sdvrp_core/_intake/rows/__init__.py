"""Which rows count, and for how many orders or trucks each stands. `tabulate.py` has the steps."""
