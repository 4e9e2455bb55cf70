"""Figures that the server draws."""

from __future__ import annotations

import base64
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Union

from ._server import Query

# A list is for limits, such as xlim=(0, 100) or ylim=(0, None), and for the names in y.
Option = Union[str, float, Iterable[Union[str, float, None]], None]

# The server draws a PNG with 200 dots to the inch, and a notebook shows it a little over its true size.
SHOWN_DOTS_PER_DOT = 110 / 200


def query_of(options: Mapping[str, Option]) -> Query:
    """Write a figure's options as the server reads them. It has their table, and is asked to refuse all others."""

    def written(value: object) -> str:
        if isinstance(value, Iterable) and not isinstance(value, str):
            return ",".join(map(written, value))
        return "" if value is None else str(value)

    return {"strict": "true", **{name: written(value) for name, value in options.items() if value is not None}}


class Figure:
    """A figure that the server draws when it is shown or saved.

    A notebook shows it if it is a cell's last value, or is given to display().
    """

    def __init__(self, draw: Callable[[str], bytes]) -> None:
        self._draw = draw

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file whose name ends in .png, .svg or .pdf."""
        file = Path(path)
        suffix = file.suffix.lower()
        if suffix not in (".png", ".svg", ".pdf"):
            raise ValueError(f"{file} must end in .png, .svg or .pdf")
        file.write_bytes(self._draw(suffix[1:]))

    def __repr__(self) -> str:
        return "<waggle.Figure: show it in a notebook, or save() it>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        png = self._draw("png")
        width = int.from_bytes(png[16:20], "big")  # from the header
        return png, {"width": round(width * SHOWN_DOTS_PER_DOT)}


class Animation:
    """A GIF that the server has drawn. A notebook plays it if it is a cell's last value, or is given to display()."""

    def __init__(self, gif: bytes) -> None:
        self._gif = gif

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file whose name ends in .gif."""
        file = Path(path)
        if file.suffix.lower() != ".gif":
            raise ValueError(f"{file} must end in .gif")
        file.write_bytes(self._gif)

    def __repr__(self) -> str:
        return "<waggle.Animation: show it in a notebook, or save() it>"

    def _repr_html_(self) -> str:
        # Every kind of notebook shows HTML, and not all show image/gif.
        data = base64.b64encode(self._gif).decode()
        return f'<img src="data:image/gif;base64,{data}" width="512" alt="The swarm through time">'
