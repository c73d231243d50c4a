"""The kernels of the bound: pricing tours, and branching over those that are listed."""
