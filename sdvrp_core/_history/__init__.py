"""Saved company data, days and plans."""
