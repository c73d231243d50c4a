"""Road times, distances and shapes: from the prepared roads, or an OSRM or Valhalla server."""
