"""What was decided on the way to a map, and how to ask for the same map again."""

import hashlib
import math
import os
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import pfjit

_NEGATED_FLAGS = {
    "similarity": "--distances",
    "largest_component": "--all-components",
    "directed": "--undirected",
    "header": "--no-header",
}


@dataclass
class Choices:
    """The value of each keyword, given or chosen, and sentences that name the keywords."""

    values: dict[str, Any] = field(default_factory=dict)
    notes: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)

    def note(self, sentence: str, **values: Any) -> None:
        """Record a step, with the keywords that change it."""
        self.notes.append((sentence, tuple(values)))
        self.values.update(values)

    def lines(self, spell: Callable[[str], str] = "{}=".format) -> list[str]:
        """Return a sentence for each step, with its keywords as `spell` writes them."""
        return [
            f"{sentence} ({', '.join(map(spell, names))})." if names else f"{sentence}."
            for sentence, names in self.notes
        ]


def flag(keyword: str) -> str:
    """Return the command line's name for a keyword."""
    return f"-{keyword}" if len(keyword) == 1 else f"--{keyword.replace('_', '-')}"


def provenance(paths: Sequence[Path], given: Mapping[str, Any], choices: Choices) -> dict[str, Any]:
    """Return what a saved map says of its making, in the types of JSON."""
    named = [Path(given[name]) for name in ("vectors", "thesaurus") if _is_path(given.get(name))]
    return {
        "program": "pfjit",
        "version": pfjit.__version__,
        "command": _command(paths, given),
        "inputs": [{"path": str(path), "sha256": _checksum(path)} for path in [*paths, *named]],
        "arguments": _plain(given),
        "choices": _plain(choices.values),
        "summary": choices.lines(flag),
    }


def _command(paths: Sequence[Path], given: Mapping[str, Any]) -> str | None:
    """Return the command that repeats the map, unless some of its input was in no file."""
    words = ["pfjit", "map", *map(str, paths)]
    for name, value in given.items():
        if name == "similarity" and value is True:
            words += ["--similarity", "inverse"]
        elif isinstance(value, bool):
            words.append(flag(name) if value else _NEGATED_FLAGS[name])
        elif name == "years" and isinstance(value, tuple | list | range):
            words.append(f"--years={value[0] or ''}-{value[-1] or ''}")
        elif name == "column" and isinstance(value, tuple | list):
            words += [word for column in value for word in ("--column", str(column))]
        elif _is_path(value) or isinstance(value, Real):
            words += [flag(name), str(value)]
        else:
            return None
    return shlex.join([*words, "-o", "map"]) if paths else None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(name): _plain(item) for name, item in value.items()}
    if isinstance(value, tuple | list | range):
        return list(map(_plain, value))
    if isinstance(value, Real) and not isinstance(value, bool):
        value = int(value) if isinstance(value, Integral) else float(value)
    if _is_path(value) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value if value is None or isinstance(value, int | float) else type(value).__name__


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _checksum(path: Path) -> str | None:
    """Return the SHA-256 of a file, or that of the checksums of a folder's files."""
    if path.is_dir():
        from pfjit._io.records.files import visible_files  # The command's help needs no reader.

        lines = (f"{_checksum(file)}\n" for file in visible_files(path))
        return hashlib.sha256("".join(lines).encode()).hexdigest()
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
