"""Specs, and what the server says of one without storing it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Union

import pandas as pd

from ._figure import Figure, Option, query_of
from ._graph import with_plain_graphs
from ._points import columns_of
from ._server import Server, call
from ._table import frame_of

# A dict, which may hold numpy's and pandas's values and networkx's graphs, and a DataFrame as its points;
# the text of a spec; or the pathlib.Path of a file.
Spec = Union[Mapping[str, object], str, "os.PathLike[str]"]


def encode(spec: Spec) -> bytes:
    """Give a spec as a request's body. A text goes as it is, comments and all."""
    if isinstance(spec, os.PathLike):
        return Path(spec).read_bytes()
    if not isinstance(spec, str):
        if isinstance(spec, Mapping) and isinstance(points := spec.get("points"), pd.DataFrame):
            spec = {**spec, "points": columns_of(points)}
        return json.dumps(with_plain_graphs(spec), default=_plain, allow_nan=False, separators=(",", ":")).encode()
    if "{" not in spec and "\n" not in spec:
        raise ValueError(f"a str is the text of a spec; for a file, pass pathlib.Path({spec!r})")
    return spec.encode()


def _plain(value: object) -> object:
    """Turn a value that json cannot write into one that is nearer to what it can."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if isinstance(value, pd.DataFrame):
        raise TypeError('a DataFrame can be the "points" of a spec, or the "links" of its space, and nothing else')
    to_list = getattr(value, "tolist", None)  # numpy's numbers and arrays have it, and pandas's series
    if to_list is None:
        raise TypeError(f"a spec cannot hold the {type(value).__name__} {value!r}")
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "f":
        # By way of its digits, so that the float32 0.1 is 0.1 and not 0.10000000149.
        return getattr(value, "astype")(str).astype(float).tolist()
    return to_list()


def estimate(spec: Spec, *, server: Server | None = None) -> dict[str, Any]:
    """Check a spec without running it. The answer has its cells, core_seconds, transitions and more."""
    answer: dict[str, Any] = call(server, "POST", "/v1/sweeps", {"dry_run": "true"}, encode(spec)).json()
    return answer


def fixed_points(spec: Spec, *, server: Server | None = None) -> pd.DataFrame:
    """Find a spec's mean-field fixed points. With one axis, attrs["bifurcations"] lists those."""
    return frame_of(call(server, "POST", "/v1/fixed-points", body=encode(spec)))


def fixed_points_figure(spec: Spec, *, server: Server | None = None, **options: Option) -> Figure:
    """Draw a bifurcation diagram, regions over two axes, or a phase portrait. The options are as in Sweep.figure."""
    body, query = encode(spec), query_of(options)
    return Figure(lambda form: call(server, "POST", "/v1/fixed-points", {**query, "format": form}, body).content)
