"""Widgets, state and background jobs: the only importer of Streamlit."""
