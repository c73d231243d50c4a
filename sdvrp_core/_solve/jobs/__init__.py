"""Solving in the background, in worker processes, with progress and Stop."""
