"""Delivery planning for bulk goods."""
