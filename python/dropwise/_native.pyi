from collections.abc import Callable, Sequence
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Field",
    "Law",
    "Patch",
    "Refusal",
    "describe",
    "expand",
    "is_unit",
    "law_terms",
    "main",
    "meant_keyword",
    "run",
    "show",
]

VERSION: str

class Refusal(Exception): ...

@final
class Field:
    def arrays(self) -> dict[str, NDArray[Any]]: ...
    def picture(self) -> str: ...
    def save(self, path: str, sectors: int | None) -> None: ...

@final
class Law:
    def __new__(cls, terms: Sequence[float], t_sat: float | None) -> Law: ...
    def one(self, radius: float, delta_t: float) -> float: ...
    def fill(
        self,
        radii: NDArray[np.float64],
        delta_ts: NDArray[np.float64],
        heat_rates: NDArray[np.float64],
    ) -> None: ...

@final
class Patch:
    def history(self) -> dict[str, Any]: ...
    def snapshots(self) -> dict[str, Any]: ...
    def save(self, path: str) -> None: ...

def describe() -> str: ...
def expand(command: str, index: int, text: str) -> Any: ...
def law_terms(
    call: tuple[Any, ...],
) -> tuple[list[float], float | None, list[str], list[tuple[str, str]]]: ...
def main(words: list[str]) -> int: ...
def is_unit(text: str) -> bool: ...
def meant_keyword(command: str, typed: str) -> str | None: ...
def run(
    call: tuple[Any, ...], only: int | None, show: Callable[[float], None] | None
) -> tuple[Any, ...]: ...
def show(command: str, field: str, value: float) -> str: ...
