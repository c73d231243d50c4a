"""Ruin and recreate by whole orders."""
