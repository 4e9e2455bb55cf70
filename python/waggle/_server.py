"""Requests to a server, and what can go wrong with them."""

from __future__ import annotations

import ipaddress
import os
import re
import socket
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Union
from urllib.parse import urlsplit

import requests

Query = Mapping[str, Union[str, int, float, None]]  # None is left out

# A request may wait a minute for its turn, and compute for another. The second limit is on a silence, so it does not
# cut off an answer that keeps arriving.
TIMEOUT_SECONDS = (10, 150)
RETRY_SECONDS = 1


class Error(Exception):
    """Anything that Waggle could not do. status is that of the HTTP answer, if there was one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a spec or a request."""

    pointer: str  # a JSON pointer into the spec; empty for the whole
    detail: str
    column: int | None = None  # the character at fault in an expression, from 1

    def __str__(self) -> str:
        place = self.pointer if self.column is None else f"{self.pointer}, column {self.column}"
        text = f"{place}: {self.detail}" if place else self.detail
        # A pointer holds the user's keys exactly, and a terminal would obey an ESC among them.
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


class Refused(Error):
    """A spec or a request that is wrong or past a limit, with every fault that was found."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__("\n".join(map(str, faults)), 422)
        self.faults = list(faults)

    def __reduce__(self) -> tuple[type[Refused], tuple[list[Fault]]]:
        return Refused, (self.faults,)  # so that it can cross between processes


@dataclass(frozen=True)
class Server:
    """Where a Waggle server is. The defaults come from WAGGLE_SERVER and WAGGLE_TOKEN."""

    url: str = field(default_factory=lambda: os.environ.get("WAGGLE_SERVER") or "http://127.0.0.1:8080")
    token: str | None = field(default_factory=lambda: os.environ.get("WAGGLE_TOKEN"), repr=False)


def call(
    server: Server | None,
    method: str,
    path: str,
    query: Query | None = None,
    body: bytes | None = None,
    key: str | None = None,
    patience: float = 0,
    stream: bool = False,
) -> requests.Response:
    """Send a request, and repeat it for patience seconds while the server or its database is away.

    With stream, the body is left for the caller to read.
    """
    server = server or Server()
    authorization = _authorization(server)
    deadline = time.monotonic() + patience
    while True:
        try:
            return _send(server.url, authorization, method, path, query, body, key, stream)
        except Error as error:
            if error.status not in (None, 502, 503, 504) or time.monotonic() >= deadline:
                raise
        time.sleep(RETRY_SECONDS)


def _authorization(server: Server) -> bytes | None:
    """The header for a server's token. Space around a token is not part of it, as for the server itself."""
    token = (server.token or "").strip()
    if re.search(r"[\x00-\x08\x0a-\x1f\x7f\ud800-\udc7f\udd00-\udfff]", token):
        raise Error("the token has a line break or another character that cannot be sent; check WAGGLE_TOKEN")
    # The server compares the bytes of its own variable, and requests would encode a text as Latin-1.
    return b"Bearer " + token.encode("utf-8", "surrogateescape") if token else None


def _is_this_machine(url: str) -> bool:
    try:
        host = (urlsplit(url).hostname or "").rstrip(".")
        if host == "localhost" or host.endswith(".localhost"):
            return True
        address = ipaddress.ip_address(host if ":" in host else socket.inet_aton(host))  # which also reads 127.1
    except (ValueError, OSError):
        return False
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


def _send(
    url: str,
    authorization: bytes | None,
    method: str,
    path: str,
    query: Query | None,
    body: bytes | None,
    key: str | None,
    stream: bool,
) -> requests.Response:
    def authorize(request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = authorization  # type: ignore[assignment]  # requests sends bytes as they are
        return request

    url = url if "://" in url else "http://" + url
    # A proxy would see the token, and look for the server on its own machine. An empty one overrides the environment's.
    proxies = dict.fromkeys(("http", "https", "all"), "") if _is_this_machine(url) else None
    try:
        response = requests.request(
            method,
            url.rstrip("/") + path,
            params=query,
            data=body,
            headers={"Idempotency-Key": key} if key else None,
            auth=authorize if authorization else None,  # a plain header would lose to ~/.netrc
            proxies=proxies,
            stream=stream,
            timeout=TIMEOUT_SECONDS,
            allow_redirects=False,  # following one would turn a POST into a GET
        )
    except requests.exceptions.ChunkedEncodingError:
        raise Error(f"the answer from {url} broke off; try again, and see the server's log") from None
    except requests.RequestException as cause:
        advice = "start `waggle serve`, or set WAGGLE_SERVER to a running one"
        raise Error(f"no answer from {url} ({type(cause).__name__}); {advice}") from None
    if response.status_code >= 300:
        raise _error_of(response)
    if response.headers.get("Content-Type", "").startswith("text/html"):
        raise Error(f"{url} answers with a web page, so it is not a Waggle server's address", response.status_code)
    return response


def _error_of(response: requests.Response) -> Error:
    status = response.status_code
    if response.is_redirect:
        return Error(f"{response.url} has moved to {response.headers['Location']}; use that server's address", status)
    if not response.headers.get("Content-Type", "").startswith("application/problem+json"):
        return Error(f"{response.url} answers {status} {response.reason}", status)
    problem = response.json()
    if status == 422:
        faults = problem.get("errors") or [{"pointer": "", "detail": problem["detail"]}]
        return Refused([Fault(fault["pointer"], fault["detail"], fault.get("column")) for fault in faults])
    if status == 401:
        return Error(f"{problem['detail']}; set WAGGLE_TOKEN, or pass server=waggle.Server(url, token)", status)
    return Error(problem["detail"], status)
