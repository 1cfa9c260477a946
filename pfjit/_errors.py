"""How pfjit reports bad or doubtful input."""

import inspect
import warnings
from collections.abc import Collection
from numbers import Integral


class InputError(ValueError):
    """The input cannot be used. The message names the cause and, where there is one, the cure."""

    __module__ = "pfjit"


class InputWarning(UserWarning):
    """The work was done, but perhaps not as the caller meant. The message says what to check."""

    __module__ = "pfjit"


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Issue a warning that points at the caller's own code, however deep in pfjit it arises."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pfjit."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse an argument that is not one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def whole_number(name: str, value: object, minimum: int) -> int:
    """Return an argument as an int, refusing fractions and anything below `minimum`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}")
    return int(value)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, for a message: "1 node" or "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
