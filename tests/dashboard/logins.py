import tomllib


def secrets_toml(url, provider="http://127.0.0.1:1"):
    """Lets in guest@partner.test and everyone at cement.test."""
    return f"""
[auth]
redirect_uri = "{url}/oauth2callback"
cookie_secret = "only for tests, and long enough to sign with"
client_id = "planner"
client_secret = "only for tests"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[access]
users = ["Guest@partner.test"]
domains = ["cement.test"]
"""


SECRETS = tomllib.loads(secrets_toml("http://localhost:8501"))
