"""Road times, distances and shapes from the operator's OSRM or Valhalla server."""
