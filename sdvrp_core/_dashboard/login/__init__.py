"""The optional OpenID Connect log-in."""
