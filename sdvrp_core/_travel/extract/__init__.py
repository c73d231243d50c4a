"""Real roads with no server: an OpenStreetMap extract, prepared once for Valhalla."""
