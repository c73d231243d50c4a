"""The folium map of a day's routes."""
