"""Guesses which columns of a table of links hold the ends, the weight and the direction.

Files and DataFrames share these rules. They go by the columns' names and by a sample of their
cells, so their cost does not grow with the table. A doubtful guess warns, and names the cure.
"""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

from pfjit._errors import InputError, warn
from pfjit._network.checks import Similarity
from pfjit._network.inference.column_profile import (
    ID,
    LINK_ID,
    MEASURE,
    PLACEHOLDER,
    TIME,
    Column as Column,
    plain as plain,
    sample_rows as sample_rows,
)
from pfjit._network.meaning import MEANING_COLUMN, WORDS

Key = TypeVar("Key")

# The values of a "type" column, as in Gephi, and whether each is one-way.
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_TRUTHS = dict.fromkeys(("true", "t", "yes", "y", "1"), True)
_TRUTHS |= dict.fromkeys(("false", "f", "no", "n", "0"), False)
_DIRECTION_WORDS = {"type": DIRECTIONS, "direction": DIRECTIONS, "directed": DIRECTIONS | _TRUTHS}
_DIRECTION_WORDS["isdirected"] = _DIRECTION_WORDS["directed"]
# What suggests that a "type" column is about direction, and not about kinds of link.
_HINTS_AT_DIRECTION = re.compile(
    r"(un|uni|bi|non?|not)?[- _]?(dir|direc?t?ed|direction(al)?|dirigid[oa]|gerichtet|orient(é|ed))"
    r"|arcs?|(one|two)[- _]?way|a?symmetric|reciprocal|<?[-=]+>|<[-=]+"
)

_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("src", "dst"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sourceid", "targetid"),
    ("fromnodeid", "tonodeid"),
    ("sourcenode", "targetnode"),
    ("fromnode", "tonode"),
    ("fromid", "toid"),
)
# The words in which the names of two ends differ, as in "gene1" and "gene2".
_COUNTERPARTS = {
    tuple(pair.split("/"))
    for pair in re.findall(
        r"\S+",
        "1/2 0/1 a/b i/j u/v x/y from/to source/target src/dst src/tgt origin/destination "
        "citing/cited sender/receiver sender/recipient subject/object head/tail",
    )
}

_CYTOSCAPE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)", re.DOTALL)


@dataclass(frozen=True)
class Origin:
    """Where a table comes from, for messages: a file's name, or None for a DataFrame."""

    name: str | None = None

    def message(self, fault: str, *cures: str) -> str:
        """Return a message that offers each of some ways to set the keywords."""
        if self.name is None:
            calls = " or ".join(f"Network.from_pandas(frame, {cure})" for cure in cures)
            return f"{fault} use {calls}" if cures else fault
        # A comma would pass for part of the value once the keywords are respelled as flags.
        offers = " or ".join(cures).replace(", target=", " and target=")
        return f"{self.name}: {fault} say {offers}" if cures else f"{self.name}: {fault}"


def end_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of the source and the target, if a row names them."""
    names = list(map(plain, row))
    for source, target in _END_NAMES:
        if source in names and target in names:
            return names.index(source), names.index(target)
    return None


def choose_ends(
    columns: Mapping[Key, Column], source: Key | None, target: Key | None, origin: Origin
) -> tuple[Key, Key] | None:
    """Return the source and the target, guessing what is None. `columns` lacks a known weight."""
    keys = list(columns)
    named = end_columns([str(column.name) for column in columns.values()])
    if source is None and target is None:
        if named:
            return keys[named[0]], keys[named[1]]
        if len(keys) < 2:
            return None
        key_of = {column: key for key, column in columns.items()}
        tail, head = _guess_ends(list(columns.values()), origin)
        return key_of[tail], key_of[head]
    if source is not None and target is not None:
        if source == target:
            raise InputError(origin.message("source and target are the same column; name two"))
        return source, target
    given = target if source is None else source
    assert given is not None
    others = [key for key in ([keys[k] for k in named] if named else keys) if key != given]
    if not others:
        return None
    others.sort(key=lambda key: columns[key].is_unnamed or not may_be_weight(columns[key].name))
    if named:
        other = others[-1 if target is None else 0]
    else:
        other = max(others, key=lambda key: _pair_score(columns[given], columns[key]) // 2)
    return (given, other) if target is None else (other, given)


def _guess_ends(columns: list[Column], origin: Origin) -> tuple[Column, Column]:
    """Return the first two columns, unless those number or describe the links."""
    alternative, usual = None, [column for column in columns if not column.is_index][:2]
    possible = [c for c in columns if not (c.is_named(MEASURE, TIME) and c.holds_no_nodes)]
    if sum(not column.is_index for column in possible) > 1:
        columns = possible
    while len(columns) > 2:
        skip, is_sure = _identifies_links(columns)
        if not is_sure:
            alternative = columns[:2] if skip else columns[1:3]
        if not skip:
            break
        columns = columns[1:]
    ends = columns[:2]
    if _pair_score(*ends) < 2:
        if alternative is None and any(c not in possible and c not in ends for c in usual):
            alternative = usual
        ends, alternative = _closer_pair(columns) or (ends, alternative)
    if alternative:
        fault = f"the links are taken to run from {ends[0].name!r} to {ends[1].name!r}, a guess;"
        cures = (
            f"source={tail.name!r}, target={head.name!r}" for tail, head in (ends, alternative)
        )
        warn(origin.message(fault, *cures))
    tail, head = ends
    is_reversed = _are_counterparts(head, tail) and {"source", "from"} & set(head.words)
    return (head, tail) if is_reversed else (tail, head)


def _closer_pair(columns: list[Column]) -> tuple[list[Column], list[Column] | None] | None:
    """If a pair looks more like the ends than the first two do, return it and any alternative."""
    first = columns[:2]
    best = max(map(list, combinations(columns[:6], 2)), key=lambda pair: _pair_score(*pair))
    if _pair_score(*best) < 2:
        return None
    passed = [column for column in first if column not in best]
    if all(c.holds_no_nodes or c.counts_rows or len(set(c.cells)) == 1 for c in passed):
        is_sure = _pair_score(*first) < 0 or best[0].is_text or passed[0].is_named(PLACEHOLDER)
        return best, None if is_sure else first
    if _pair_score(*best) >= 4:
        return best, first
    return None if first[0].shares_cells(first[1]) else (first, best)


def _identifies_links(columns: list[Column]) -> tuple[bool, bool]:
    """Tell whether the first column only tells the rows apart, and whether that is sure."""
    first, second, third, *others = columns
    is_index = first.is_index
    is_id = first.is_named(LINK_ID, ID) and first.is_distinct
    is_bare_count = (
        others and first.is_named(PLACEHOLDER) and _possible_content(first) == "row numbers"
    )
    if not (is_index or is_id or is_bare_count):
        return False, True
    as_end, as_id = _pair_score(first, second), _pair_score(second, third)
    if as_id < 0:
        return False, not (is_index and first.counts_rows)
    if as_end >= 2 and as_end > as_id:
        return False, True
    if is_index or (first.is_named(LINK_ID) and first.words != ["id"]):
        return True, first.is_distinct or as_id > as_end
    return as_id >= as_end, as_id >= 2 and as_id > as_end


def _pair_score(one: Column, other: Column) -> int:
    """Score how much two columns look like the ends of links. From 2 on, the signs are strong."""
    if one.holds_no_nodes or other.holds_no_nodes:
        return -1
    score = 2 * (_are_counterparts(one, other) or _are_counterparts(other, one))
    score += one.is_named(ID) and other.is_named(ID)
    if one.is_text and other.is_text:
        return score + 1 + one.shares_cells(other)
    return score + one.shares_cells(other)  # Unrelated numbers often meet by chance.


def _are_counterparts(one: Column, other: Column) -> bool:
    if len(one.words) != len(other.words) or one.is_named(PLACEHOLDER):
        return False
    differences = [(a, b) for a, b in zip(one.words, other.words, strict=True) if a != b]
    return len(differences) == 1 and differences[0] in _COUNTERPARTS


def cytoscape_column(columns: Mapping[Key, Column]) -> Key | None:
    """Return the column that has both ends, as "oak (pp) elm", if this is Cytoscape's table."""
    names = {key: plain(str(column.name)) for key, column in columns.items()}
    if end_columns(list(names.values())) or {"suid", "interaction", "sharedname"}.isdisjoint(
        names.values()
    ):
        return None
    for key, name in names.items():
        cells = columns[key].cells if name in ("name", "sharedname") else []
        if cells and all(map(_CYTOSCAPE_NAME.fullmatch, cells)):
            return key
    return None


def cytoscape_ends(name: str, interaction: str) -> tuple[str, str]:
    """Return the ends in a link's name, or empty ones. Labels can have brackets of their own."""
    source, found, target = name.partition(f" ({interaction}) ")
    if found:
        return source, target
    parts = _CYTOSCAPE_NAME.fullmatch(name)
    return (parts[1], parts[2]) if parts else ("", "")


def may_be_weight(name: Hashable) -> bool:
    """Tell whether a name is other than those that programs give to their numbering of links."""
    column = Column(name)
    return not (column.is_index or column.is_named(LINK_ID))


def choose_weight(numeric: Mapping[Key, Column], origin: Origin) -> Key | None:
    """Return which numeric column holds the weights, where none is named "weight"."""
    numeric = {key: column for key, column in numeric.items() if may_be_weight(column.name)}
    found = [key for key, column in numeric.items() if not _certain_content(column)]
    if len(found) > 1:
        telling = ("similarity", "distance")
        preferred = [key for key in found if plain(str(numeric[key].name)) in telling]
        found = preferred or [key for key in found if not _possible_content(numeric[key])] or found
    if len(found) > 1:
        cures = [f"weight={numeric[key].name!r}" for key in found[:14]]
        raise InputError(origin.message("several columns could be the weight;", *cures))
    if found:
        column = numeric[found[0]]
        if kind := _possible_content(column):
            fault = f"the column {column.name!r} is taken for the weight, but looks like {kind};"
            fault += " add a column 'weight', or if it is the weight,"
            warn(origin.message(fault, f"weight={column.name!r}"))
        return found[0]
    if numeric:
        column = next(iter(numeric.values()))
        fault = (
            f"the column {column.name!r} seems to hold {_certain_content(column)}, so every link"
        )
        warn(origin.message(f"{fault} weighs 1; if it is the weight,", f"weight={column.name!r}"))
    return None


def _certain_content(column: Column) -> str | None:
    """Return what a numeric column holds, if that is almost surely no weight."""
    if column.holds_times:
        return "dates or timestamps"
    if column.is_first and not column.is_measure and column.counts_rows:
        return "row numbers"
    is_fractional = len(column.numbers) and not column.is_whole
    if column.words[:1] == ["x"] and not (column.is_whole and column.is_distinct):
        return None  # R's name for row numbers is also anybody's name for a value.
    return "ids" if column.is_named(ID) and not is_fractional else None


def _possible_content(column: Column) -> str | None:
    """Return what a numeric column may hold instead of weights."""
    if column.is_measure or not column.is_whole:
        return None
    if 1800 <= column.numbers.min() <= column.numbers.max() <= 2100:
        return "years"
    # A few links can well weigh 1, 2, 3 and so on.
    return "row numbers" if column.counts_rows and len(column.numbers) >= 10 else None


def may_give_direction(name: Hashable) -> bool:
    """Tell whether a column of this name can say which links are one-way."""
    return _direction_name(name) in _DIRECTION_WORDS


def directions(name: Hashable, words: Sequence[str]) -> list[bool | None]:
    """Return for each value of such a column whether it means one-way, or None if it is unknown."""
    known = _DIRECTION_WORDS[_direction_name(name)]
    return [known.get(word.strip().lower()) for word in words]


def warn_of_unread_direction(name: Hashable, words: Sequence[str], origin: Origin) -> None:
    """Warn that links are left undirected, though a column seems to be about their direction."""
    words = [
        word
        for word, one_way in zip(words, directions(name, words), strict=True)
        if word and one_way is not False
    ]
    if _direction_name(name) == "type":
        words = [word for word in words if _HINTS_AT_DIRECTION.fullmatch(word.strip().lower())]
    if words:
        fault = f"the links are read as undirected, though the column {name!r} has {words[0]!r};"
        warn(origin.message(fault, "directed=True", "directed=False"))


def _direction_name(name: Hashable) -> str:
    # Writers add an underscore to an attribute that is not to be taken for the direction.
    return "" if str(name).endswith("_") else plain(str(name))


def declared_meaning(words: Sequence[str], origin: Origin) -> Similarity | None:
    """Return what the distinct values of `MEANING_COLUMN` say; None if they are the user's own."""
    meanings = {word: meaning for meaning, word in WORDS.items()}
    if not any(words) or not all(word in meanings for word in words if word):
        return None
    if len(words) > 1:
        fault = f"the column {MEANING_COLUMN!r} has both {words[0]!r} and {words[1]!r}; "
        raise InputError(origin.message(fault + "give all links one kind of weight"))
    return meanings[words[0]]


def opens_as_written(names: Iterable[Hashable]) -> bool:
    """Tell whether a header opens as pfjit's own do, whose other columns are plain attributes."""
    return list(names)[:3] == ["source", "target", "weight"]
