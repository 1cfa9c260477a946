"""A user's list of labels to merge, rename or drop."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from pfjit._errors import InputError, warn
from pfjit._io.corpora.thesaurus import read_thesaurus

Thesaurus: TypeAlias = Mapping[str, str | None] | str | PathLike[str] | None


def replacements_in(thesaurus: Thesaurus) -> dict[str, str]:
    """Return what replaces each label; an empty string drops it."""
    if thesaurus is None:
        return {}
    if isinstance(thesaurus, str | PathLike):
        return read_thesaurus(Path(thesaurus))
    if isinstance(thesaurus, Mapping) and all(
        isinstance(label, str) and isinstance(new, str | None) for label, new in thesaurus.items()
    ):
        return {label: (new or "").strip() for label, new in thesaurus.items()}
    raise InputError(
        "thesaurus must be the path of a file, or a mapping from each label to the text that "
        "replaces it, or to None"
    )


def by_key(replacements: Mapping[str, str], key: Callable[[str], str]) -> dict[str, str]:
    """Return the last replacement for each label's key, as replacements may be replaced too."""
    step: dict[str, str] = {}
    for label, new in replacements.items():
        if key(step.setdefault(key(label), new)) != key(new):
            raise InputError(f"the thesaurus has two replacements for {label!r}; keep one")
    last = {}
    for first, replacement in step.items():
        passed, new = {first}, replacement
        while new and step.get(key(new), new) != new:
            if key(new) in passed:
                raise InputError(
                    f"the thesaurus replaces {new!r} in a circle; drop one of its rows"
                )
            passed.add(key(new))
            new = step[key(new)]
        last[first] = new
    return last


def warn_of_no_use() -> None:
    """Say that a thesaurus changed nothing."""
    warn("no label of the thesaurus is in these records; spell its labels as the network's")
