"""Requests to a server, and what can go wrong with them."""

from __future__ import annotations

import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Union

import requests

Query = Mapping[str, Union[str, int, float, None]]  # None is left out

# A request may wait a minute for its turn, and compute for another.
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
        return f"{place}: {self.detail}" if place else self.detail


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
) -> requests.Response:
    """Send a request, and repeat it for patience seconds while the server or its database is away."""
    deadline = time.monotonic() + patience
    while True:
        try:
            return _send(server or Server(), method, path, query, body, key)
        except Error as error:
            if error.status not in (None, 502, 503, 504) or time.monotonic() >= deadline:
                raise
        time.sleep(RETRY_SECONDS)


def _send(
    server: Server, method: str, path: str, query: Query | None, body: bytes | None, key: str | None
) -> requests.Response:
    def authorize(request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {server.token}"
        return request

    url = server.url if "://" in server.url else "http://" + server.url
    try:
        response = requests.request(
            method,
            url.rstrip("/") + path,
            params=query,
            data=body,
            headers={"Idempotency-Key": key} if key else None,
            auth=authorize if server.token else None,  # a plain header would lose to ~/.netrc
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
