"""Panels for comparing, editing and replanning plans."""
