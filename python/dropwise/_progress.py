"""A progress bar for long simulations, on a terminal or in a notebook."""

from __future__ import annotations

import sys
import time

_WIDTH = 30
#: These times are in seconds. A shorter call shows no bar.
_SHOWN_AFTER = 1.0
_DRAWN_EVERY = 0.25


def is_watched() -> bool:
    """Whether somebody would see the bar. It would only clutter a log."""
    if sys.stderr is None:
        return False
    return "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()


class ProgressBar:
    def __init__(self) -> None:
        #: When the share that is done was last seen to fall, and what it was then.
        self._origin = time.monotonic(), 0.0
        self._next_drawing = self._origin[0] + _SHOWN_AFTER
        self._share = 0.0
        self._letters = 0

    def show(self, share: float) -> None:
        now = time.monotonic()
        # Runs that have not settled start again, for longer.
        if share < self._share:
            self._origin = now, share
        self._share = share
        if now < self._next_drawing:
            return

        filled = round(_WIDTH * min(max(share, 0.0), 1.0))
        line = f"[{'#' * filled:{_WIDTH}}] {max(share, 0.0):4.0%}"
        since, share_then = self._origin
        if share > share_then:
            seconds = (now - since) * max(1 - share, 0.0) / (share - share_then)
            line += f", {_in_words(seconds)} left"
        self._draw(line)
        self._next_drawing = now + _DRAWN_EVERY

    def clear(self) -> None:
        if self._letters:
            self._draw("")

    def _draw(self, line: str) -> None:
        print(f"\r{line:{self._letters}}\r", end="", file=sys.stderr, flush=True)
        self._letters = len(line)


def _in_words(seconds: float) -> str:
    for unit, name in ((86_400, "d"), (3600, "h"), (60, "min")):
        if seconds >= 2 * unit:
            return f"{seconds / unit:.0f} {name}"
    return f"{seconds:.0f} s"
