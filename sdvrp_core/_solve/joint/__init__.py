"""Depots, trucks and sequences chosen together, with a proven bound."""
