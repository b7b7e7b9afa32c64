"""The exceptions and the warning."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

from . import _native


class InputError(ValueError):
    """An input is out of range, contradicts another, or cannot be read."""

    __module__ = "dropwise"


class SolveError(RuntimeError):
    """The inputs are valid, but the solve failed or missed its tolerance."""

    __module__ = "dropwise"


class ModelWarning(UserWarning):
    """A model is stretched, or an input may not be what was meant. `kind` never changes."""

    __module__ = "dropwise"
    kind: str = ""


def translated(refusal: _native.Refusal, place: str = "") -> Exception:
    kind, message = refusal.args[:2]
    error = {"input": InputError, "solve": SolveError, "file": OSError}[kind]
    return error(place + message)


def warn(doubts: Iterable[tuple[str, str]], stacklevel: int) -> None:
    for kind, message in doubts:
        warning = ModelWarning(message)
        warning.kind = kind
        warnings.warn(warning, stacklevel=stacklevel + 1)
