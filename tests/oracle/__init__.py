"""Tiny random days and their true optimum, to check the solvers against."""
