"""Makes a function and a class of results for each command, from the engine's own definitions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from inspect import Parameter, Signature
from typing import Any

from . import _help, _native
from ._call import OPTIONS, Call
from ._errors import InputError, translated, warn
from ._law import HeatRateLaw
from ._result import Result
from ._specs import COMMANDS, Command, Flag

_LAW_FLAGS = {name: flag for name, flag in COMMANDS["drop"].flags.items() if flag.in_law}

__all__: list[str] = []


def _publish(value: Any, name: str, doc: str | None) -> None:
    value.__name__ = value.__qualname__ = name
    value.__module__, value.__doc__ = "dropwise", doc
    globals()[name] = value
    __all__.append(name)


def _signed(function: Any, flags: Iterable[Flag], options: Iterable[str] = ()) -> Any:
    kinds = {True: Parameter.POSITIONAL_OR_KEYWORD, False: Parameter.KEYWORD_ONLY}
    parameters = [Parameter(flag.keyword, kinds[flag.positional], default=None) for flag in flags]
    for name in options:
        default = "raise" if name == "errors" else None
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default))
    function.__signature__ = Signature(parameters)
    return function


def _function(command: Command, result_type: type[Result]) -> Callable[..., Result]:
    positional = [flag.keyword for flag in command.flags.values() if flag.positional]

    def function(*arguments: Any, **keywords: Any) -> Result:
        if arguments:
            if len(arguments) > len(positional) or positional[0] in keywords:
                allowed = f"only {positional[0]}, once," if positional else "no argument"
                raise TypeError(f"{command.name}() takes {allowed} by position; use keywords")
            keywords = {positional[0]: arguments[0], **keywords}

        call = Call(command, keywords)
        result = result_type(call, call.run())
        result._check()
        return result

    return function


def _heat_rate_law(**keywords: Any) -> HeatRateLaw:
    for keyword in keywords.keys() - _LAW_FLAGS.keys():
        known = ", ".join(_LAW_FLAGS)
        raise TypeError(f"heat_rate_law() got an unexpected keyword {keyword!r}; it takes {known}")

    call = Call(COMMANDS["drop"], keywords)
    # A tuple holds the entries of one case, as for pillars.
    if not all(isinstance(value, (float, str, tuple)) for _, value in call.values):
        raise InputError("a law is for single values; make one for each, or use drop()")
    try:
        terms, t_sat, notes, warnings = _native.law_terms(call.for_engine())
    except _native.Refusal as refusal:
        raise translated(refusal) from None

    warn(warnings, stacklevel=2)
    return HeatRateLaw(terms, notes, t_sat)


for _command in COMMANDS.values():
    _name = f"{_command.name.title()}Result"
    _type = type(_name, (Result,), {})
    _publish(_type, _name, Result.__doc__)
    _made = _signed(_function(_command, _type), _command.flags.values(), OPTIONS)
    _publish(_made, _command.name, _help.of_command(_command))

_made = _signed(_heat_rate_law, _LAW_FLAGS.values())
_publish(_made, "heat_rate_law", _help.of_law(_LAW_FLAGS.values()))
