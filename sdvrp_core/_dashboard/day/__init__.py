"""Panels for bringing a day and mending it."""
