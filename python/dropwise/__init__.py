"""The heat rate through a condensing drop, by finite elements, with a guaranteed error bound.

>>> import dropwise as dw
>>> result = dw.drop(radius="10um", angle=[90, 150], delta_t=5)
>>> result.q_W.shape
(2,)

Each command of `dropwise` is a function, and each flag a keyword. Numbers are in SI units, with
angles in degrees. `heat_rate_law` gives q_d for millions of drops.
"""

from ._commands import *  # noqa: F403
from ._errors import InputError as InputError
from ._errors import ModelWarning as ModelWarning
from ._errors import SolveError as SolveError
from ._field import Field as Field
from ._fit import Fit as Fit
from ._fit import Fits as Fits
from ._law import HeatRateLaw as HeatRateLaw
from ._meshes import Mesh as Mesh
from ._native import VERSION as _VERSION
from ._result import Result as Result

__version__: str = _VERSION
