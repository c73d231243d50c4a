"""Where places are, and how long the roads between them take."""
