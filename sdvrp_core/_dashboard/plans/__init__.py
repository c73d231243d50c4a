"""Panels for comparing plans and taking them away."""
