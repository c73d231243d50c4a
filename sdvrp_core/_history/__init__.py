"""Saved company data, days and plans; studies over many days."""
