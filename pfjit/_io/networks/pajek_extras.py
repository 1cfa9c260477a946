"""What may follow a Pajek vertex or link: a shape, drawing keys with their values, and times.

They become attributes with the prefix "pajek_", so that a Pajek file can be given them back.
Other keys, which NetworkX writes, become attributes under their own names.
"""

import re
import sys
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array
from pfjit._errors import warn
from pfjit._io.core import attributes
from pfjit._io.core.cells import Cells, Rows
from pfjit._io.core.links import Columns

PREFIX = "pajek_"

SHAPES = "ellipse|box|diamond|triangle|cross|empty|house|man|woman"
VERTEX_KEYS = "sh|s_size|[xy]_fact|phi|r|q|ic|bc|bw|lc|la|lr|lphi|fos|font|url"
LINK_KEYS = "w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hak][12]"

_TOKEN = re.compile(r'"(?:\\"|[^"])*"|\[[^]]*\]|%.*|\S+')
_TIMES = re.compile(r"\[[-0-9,* ]*\]")
_ESCAPE = re.compile(r'&#([0-9]{1,7});|\\(["\\n])')
# All but printable ASCII, and whatever a reader could take for a quote or an escape.
_NEEDS_ESCAPE = re.compile(r'[^ -~]|["\\]|&(?=#)')


def unescaped(text: str) -> str:
    """Return the text that a label stands for."""
    return _ESCAPE.sub(_character, text) if "&" in text or "\\" in text else text


def quoted(text: str) -> str:
    """Return a label as it is to be written."""
    return '"' + _NEEDS_ESCAPE.sub(lambda found: f"&#{ord(found[0])};", text) + '"'


def read(rows: Rows, skip: Array, keys: str) -> Columns:
    """Return the attributes in what follows the first `skip` cells of each row."""
    longer = np.flatnonzero(rows.widths > skip)
    if not len(longer):
        return {}
    firsts, cells = rows.firsts[longer], rows.cells
    ends = cells.ends[firsts + rows.n_cells[longer] - 1]
    tails, codes = Cells(rows.text, cells.starts[firsts + skip[longer]], ends).distinct()
    found, unread = zip(*(_pairs(tail, keys) for tail in tails.strings()), strict=True)
    if any(unread):
        warn(
            str(tails.error(unread.index(True), "the last word of {} has no value, and is skipped"))
        )
    of_row = np.full(len(rows), len(found))
    of_row[longer] = codes
    names = dict.fromkeys(name for pairs in found for name in pairs)
    _memory.require(
        16 * len(rows) * len(names), f"the attributes in {rows.text.name}", "remove some"
    )
    return {name: _column(name, found, of_row) for name in names}


def written(columns: Mapping[str, Array], keys: str, count: int) -> tuple[list[str], list[str]]:
    """Return what follows each vertex or link, and the attributes that this holds."""
    parts: dict[str, list[str]] = {}
    # Pajek expects the shape first and the times last.
    for name in sorted(
        columns, key=lambda name: (name != PREFIX + "shape", name == PREFIX + "times")
    ):
        key = str(name).removeprefix(PREFIX)
        if key == name:
            continue
        kind, texts = attributes.column_of(columns[name])
        bare = {"shape": SHAPES if keys == VERTEX_KEYS else None, "times": _TIMES.pattern}.get(key)
        if bare and all(text is None or re.fullmatch(bare, text) for text in texts):
            parts[name] = ["" if text is None else f" {text}" for text in texts]
        elif re.fullmatch(keys, key):
            parts[name] = [
                "" if text is None else f" {key} {_word(text, kind, key)}" for text in texts
            ]
    return list(map("".join, zip(*parts.values(), strict=True))) or [""] * count, list(parts)


def _character(escape: re.Match[str]) -> str:
    if escape[2]:
        return "\n" if escape[2] == "n" else escape[2]
    code = int(escape[1])
    return chr(code) if code <= sys.maxunicode else escape[0]


def _pairs(tail: str, keys: str) -> tuple[dict[str, str], bool]:
    """Return the attributes at the end of a line, and whether a word is left over."""
    pairs: dict[str, str] = {}
    tokens = (token for token in _TOKEN.findall(tail) if not token.startswith("%"))
    for place, token in enumerate(tokens):
        if token.startswith("["):
            pairs[PREFIX + "times"] = token
        elif keys == VERTEX_KEYS and not place and re.fullmatch(SHAPES, token.lower()):
            pairs[PREFIX + "shape"] = token.lower()
        elif (value := next(tokens, None)) is None:
            return pairs, True
        else:
            is_known = re.fullmatch(keys, token.lower())
            pairs[PREFIX + token.lower() if is_known else token.strip('"')] = value
    return pairs, False


def _column(name: str, found: tuple[dict[str, str], ...], of_row: Array) -> Array:
    """Return one attribute: numbers if all its values are, and else text."""
    words = [pairs.get(name) for pairs in (*found, {})]
    with suppress(ValueError):
        return np.array([None if word is None else float(word) for word in words], np.float64)[
            of_row
        ]
    texts = [
        word and unescaped(word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word)
        for word in words
    ]
    return np.array(texts, object)[of_row]


def _word(text: str, kind: str, key: str) -> str:
    is_bare = kind != "string" or (
        key != "l" and re.fullmatch(r"[A-Za-z][\w(),.]*", text, re.ASCII)
    )
    return text if is_bare else quoted(text)
