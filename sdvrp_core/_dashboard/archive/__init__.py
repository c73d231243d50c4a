"""Panels for saved plans, backups and studies."""
