"""A progress bar that needs no library."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

BAR_WIDTH = 30


class ProgressBar:
    """One line that is rewritten in a terminal or a notebook. A log gets only its last state."""

    def __init__(self) -> None:
        in_notebook = "ipykernel" in sys.modules
        self._stream = sys.stdout if in_notebook else sys.stderr  # a notebook shows stderr as a warning
        self._live = in_notebook or self._stream.isatty()
        self._line = ""

    def show(self, status: Mapping[str, Any]) -> None:
        """Show a sweep as the server describes it."""
        fraction, seconds = status["progress"]["fraction"], status["progress"]["eta_seconds"]
        line = f"[{'=' * int(BAR_WIDTH * fraction):{BAR_WIDTH}}] {int(100 * fraction):3}% {status['state']}"
        if status.get("waiting"):
            line += f", waiting: {status['waiting']['cause']}"
        elif seconds and not status["finished_at"]:
            line += f", {seconds:.0f} s left" if seconds < 90 else f", {seconds / 60:.0f} min left"
        if self._live:
            print("\r" + line.ljust(len(self._line)), end="", file=self._stream, flush=True)
        self._line = line

    def close(self) -> None:
        """End the line."""
        if self._line:
            print("" if self._live else self._line, file=self._stream, flush=True)
