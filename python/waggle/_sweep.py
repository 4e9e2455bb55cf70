"""Sweeps: starting one, waiting for it, reading it, and finding it again."""

from __future__ import annotations

import os
import uuid
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, Union, get_args
from urllib.parse import quote

import pandas as pd

from ._archive import save_archive
from ._figure import Animation, Figure, Option, query_of
from ._progress import ProgressBar
from ._server import Error, Query, Server, call
from ._spec import Spec, encode
from ._table import frame_of

Settling = Literal["fluctuation", "band", "quorum"]
Table = Literal["results", "realizations", "time_course", "trajectories", "distribution", "snapshot"]
Times = Union[float, str, Iterable[float]]

# How long a wait outlasts a server that is restarting, or a database that is away.
PATIENCE_SECONDS = 300


class Sweep:
    """A sweep on a server, as run, submit and find return it. A cell is the `cell` of a row of its results."""

    def __init__(self, id: str, server: Server) -> None:
        self.id = id
        self.server = server
        self._path = "/v1/sweeps/" + quote(id, safe="")

    def __repr__(self) -> str:
        return f"<waggle.Sweep {self.id}>"

    def status(self) -> dict[str, Any]:
        """Ask for its state and progress, and for its spec with every default and the seed filled in."""
        status: dict[str, Any] = call(self.server, "GET", self._path).json()
        return status

    def wait(self, *, progress: bool = True) -> Sweep:
        """Return the sweep once it has succeeded, or raise Error. An interrupt leaves it running."""
        bar = ProgressBar()
        try:
            while True:
                status = call(self.server, "GET", self._path, {"wait": 0.5}, patience=PATIENCE_SECONDS).json()
                if progress:
                    bar.show(status)
                if status["state"] == "succeeded":
                    return self
                if status["finished_at"]:
                    outcome = f"failed: {status['error']}" if status["error"] else f"was {status['state']}"
                    raise Error(f"the sweep {self.id} {outcome}")
        finally:
            bar.close()

    def cancel(self) -> None:
        """Stop it. What is finished stays readable, and is reused by a later run with the same seed."""
        call(self.server, "POST", self._path + "/cancel")

    def delete(self) -> None:
        """Delete it and its results."""
        call(self.server, "DELETE", self._path)

    def export(self, path: str | os.PathLike[str]) -> Path:
        """Save it as one zip file: its spec, its tables and how to run it again."""
        return save_archive(self.server, self._path + "/export", path)

    def results(self, *, settling: Settling | None = None, ratio: str | None = None) -> pd.DataFrame:
        """A row for each cell. ratio names a measure to divide by the first variant's, or by the linear response's."""
        return self._frame("results", None, {"settling": settling, "ratio": ratio})

    def realizations(
        self, cell: int, *, first: int = 0, count: int | None = None, settling: Settling | None = None
    ) -> pd.DataFrame:
        """A row for each realization of a cell: by default, for all that the results count."""
        return self._frame("realizations", cell, {"first": first, "count": count, "settling": settling})

    def time_course(self, cell: int, *, count: int | None = None) -> pd.DataFrame:
        """A row for each time and population, with the mean, spread and quantiles, simulated or exact."""
        return self._frame("time_course", cell, {"count": count})

    def trajectories(self, cell: int, *, first: int = 0, count: int | None = None) -> pd.DataFrame:
        """A row for each time of a few realizations, five by default, and of the mean field."""
        return self._frame("trajectories", cell, {"first": first, "count": count})

    def distribution(self, cell: int) -> pd.DataFrame:
        """A row for each population and size, with its probability on the plateau or, if exact, in the long run."""
        return self._frame("distribution", cell, {})

    def snapshot(self, cell: int, *, realization: int = 0, times: Times | None = None) -> pd.DataFrame:
        """A row for each time and agent of one realization in space, with its state and place."""
        return self._frame("snapshot", cell, {"realization": realization, "times": _listed(times)})

    def links(self, cell: int, *, realization: int = 0, times: Times | None = None) -> pd.DataFrame:
        """A row for each time and link of one realization in space, with its source and target."""
        return self._frame("snapshot", cell, {"realization": realization, "times": _listed(times), "links": "true"})

    def animation(
        self,
        cell: int,
        *,
        realization: int = 0,
        start: float | None = None,
        end: float | None = None,
        frames: int | None = None,
        fps: float | None = None,
        **options: Option,
    ) -> Animation:
        """One realization in space as a GIF: by default 101 frames from 0 to t_max, ten to the second.

        The options are title, xlabel, ylabel, width, height and fontsize.
        """
        film = {"realization": realization, "start": start, "end": end, "frames": frames, "fps": fps}
        query = query_of({**film, **options})
        return Animation(call(self.server, "GET", self._cell_path("animation", cell), query).content)

    def figure(
        self, table: Table = "results", cell: int | None = None, *, times: Times | None = None, **options: Option
    ) -> Figure:
        """The figure of a table. A wrong option raises Refused when it is shown or saved.

        What it shows: figure, x, y, z, by, and the table's own options, such as ratio, settling and count.
        Its axes: scale, xscale and yscale are "linear" or "log"; xlim, ylim and zlim are pairs such as (0, None).
        Its words: title, xlabel, ylabel and zlabel. Its size: width and height in millimetres, fontsize in points.
        """
        path = self._table_path(table, cell)
        query = query_of({**options, "times": _listed(times)})
        return Figure(lambda form: call(self.server, "GET", path, {**query, "format": form}).content)

    def _frame(self, table: Table, cell: int | None, query: Query) -> pd.DataFrame:
        return frame_of(call(self.server, "GET", self._table_path(table, cell), query))

    def _table_path(self, table: Table, cell: int | None) -> str:
        if table not in get_args(Table):
            raise ValueError(f"there is no table {table!r}; choose from {', '.join(get_args(Table))}")
        if table == "results" and cell is None:
            return self._path + "/results"
        if table == "results":
            raise ValueError("the results are of every cell, and take none")
        return self._cell_path(table, cell)

    def _cell_path(self, table: str, cell: int | None) -> str:
        if cell is None or cell != int(cell):  # a row of a DataFrame may turn a whole number into a float
            raise ValueError(f"{table} needs a cell, a whole number from the results' column `cell`")
        return f"{self._path}/cells/{int(cell)}/{table.replace('_', '-')}"


def _listed(times: Times | None) -> str | None:
    if times is None or isinstance(times, str):
        return times
    return ",".join(repr(float(t)) for t in (times if isinstance(times, Iterable) else [times]))


def _submit(spec: Spec, server: Server, key: str | None = None) -> Sweep:
    source = Path(spec).name if isinstance(spec, os.PathLike) else None
    answer = call(server, "POST", "/v1/sweeps", {"source": source}, encode(spec), key).json()
    for note in answer.get("notes", []):
        warnings.warn(note, stacklevel=3)
    return Sweep(answer["id"], server)


def submit(spec: Spec, *, server: Server | None = None) -> Sweep:
    """Start a sweep, and return at once. A wrong spec raises Refused."""
    return _submit(spec, server or Server())


def run(spec: Spec, *, progress: bool = True, server: Server | None = None) -> Sweep:
    """Start a sweep, and wait for it with a progress bar. An interrupt cancels it."""
    server, key, sweep = server or Server(), str(uuid.uuid4()), None
    try:
        sweep = _submit(spec, server, key)
        return sweep.wait(progress=progress)
    except KeyboardInterrupt:
        # If the interrupt came before the answer, the same key finds the sweep that may have been stored.
        (sweep or _submit(spec, server, key)).cancel()
        raise


def find(id: str, *, server: Server | None = None) -> Sweep:
    """Find a stored sweep by its ID, or by the first four or more characters of it."""
    server = server or Server()
    if not id:
        raise ValueError("the ID is empty")
    return Sweep(Sweep(id, server).status()["id"], server)


def sweeps(search: str = "", *, server: Server | None = None) -> pd.DataFrame:
    """List the stored sweeps, newest first, or those with each of some words in their ID, file name or spec."""
    rows, cursor = [], ""
    while cursor is not None:
        page = call(server, "GET", "/v1/sweeps", {"search": search, "cursor": cursor, "limit": 200}).json()
        rows += page["sweeps"]
        cursor = page["next"]
    frame = pd.DataFrame(rows, columns=["id", "title", "state", "cells", "created_at"])
    frame["created_at"] = pd.to_datetime([pd.Timestamp(text) for text in frame["created_at"]], utc=True)
    return frame
