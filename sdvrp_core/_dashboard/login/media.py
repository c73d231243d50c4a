"""Put downloads behind the log-in. Streamlit serves /media/ to anyone who has the address."""

import json
from functools import cache

from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import Receive, Scope, Send
from streamlit import config
from streamlit.url_util import make_url_path
from streamlit.web.server.starlette import starlette_auth_routes as auth
from streamlit.web.server.starlette.starlette_path_security_middleware import PathSecurityMiddleware
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME

from sdvrp_core._dashboard.login.door import admitted


@cache
def guard_downloads() -> None:
    """Under `streamlit run` the server is built before our code runs, and takes no more
    middleware. So the check joins the one through which every request passes first."""
    passes_on = PathSecurityMiddleware.__call__

    async def guarded(
        self: PathSecurityMiddleware, scope: Scope, receive: Receive, send: Send
    ) -> None:
        if scope["type"] == "http" and _is_download(scope) and not _may_download(Request(scope)):
            refusal = PlainTextResponse("Log in to the planner, and download it there.", 403)
            await refusal(scope, receive, send)
        else:
            await passes_on(self, scope, receive, send)

    PathSecurityMiddleware.__call__ = guarded  # type: ignore[method-assign]


def _is_download(scope: Scope) -> bool:
    route = make_url_path(config.get_option("server.baseUrlPath"), "media")
    return bool(scope["path"].startswith(f"{route}/"))


def _may_download(request: Request) -> bool:
    cookie = auth._get_cookie_value_from_request(request, USER_COOKIE_NAME)  # checks its signature
    return admitted(json.loads(cookie) if cookie else {}) is not None
