import time
import tomllib

ISSUER = "https://login.cement.test"
TENANT = "11111111-2222-3333-4444-555555555555"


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


def claims_of(email, **more):
    """What Streamlit holds of someone who has just logged in."""
    token = {"iss": ISSUER, "sub": f"id of {email}", "iat": time.time(), "email": email}
    return {"is_logged_in": bool(email)} | token | more
