"""Edge lists whose lines end in a dict, as NetworkX's `write_edgelist` writes them.

They are rewritten as a table with a column for each key. The dicts are parsed, and never run.
"""

import ast
import csv
import re
from dataclasses import replace
from functools import lru_cache

from pfjit._io.core.cells import Rows, split
from pfjit._io.core.options import Options
from pfjit._io.core.text import Rewritten, Text, shown
from pfjit._io.tables.cell_values import as_cell, cell_text
from pfjit._network.checks import unused_name

_SAMPLE_BYTES = 2**16

# The cells before the dict, the delimiter, and the dict, which a CSV writer may have quoted.
_LINE = re.compile(r"""(.+?)([ \t,;|])("?\{(?=\}|['"]|\d+:).*)""")
_ONE_NUMBER = re.compile(r"\{'(\w+)': ([-+.\de]+)\}")
# Nodes of a grid are tuples, which hold blanks and commas.
_TUPLES = re.compile(r"(\([^()]*\)).(\([^()]*\))")
# A string, or what Python prints for an object that has no literal.
_STRING_OR_OBJECT = re.compile(r"""('(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+")|<[^<>]*>""")


def as_table(text: Text, options: Options) -> tuple[Rows, Options] | None:
    """Return the rows of a table with a header and its options, if the lines end in dicts."""
    start = text.data[:_SAMPLE_BYTES]
    top = _lines(start.decode(errors="ignore"))[:2] if b"{" in start else []
    found = next(filter(None, (_LINE.fullmatch(line) for _, line in top)), None)
    if found is None or not any(line.rstrip('"').endswith("}") for _, line in top):
        return None
    delimiter, names = options.delimiter or found[2], ["source", "target"]
    if has_header := not _LINE.fullmatch(top[0][1]):
        names = _cells(top[0][1], delimiter)[:-1]
        # Beside other data, a column of dicts is one more attribute.
        if len(names) != 2 + (names[:1] == [""]) or len(_cells(found[1], delimiter)) != len(names):
            return None
        if _parsed(cell_text(found[3])) is None or "weight" in names:
            return None
    elif len(ends := _cells(found[1], delimiter)) != 2 and (delimiter != " " or len(ends) < 2):
        return None

    lines, links = _lines(text.data.decode())[has_header:], []
    parsed = lru_cache(2**12)(_parsed)
    for number, line in lines:
        parts = _LINE.fullmatch(line)
        ends, values = (
            (_cells(parts[1], delimiter), parsed(cell_text(parts[3]))) if parts else ([], None)
        )
        if values is None or len(ends) != len(names):
            cure = "correct it, or if labels hold blanks, write the file with tabs"
            raise text.error_on_line(number, f"{shown(line)} is not two nodes and a dict; {cure}")
        links.append((ends, values))

    keys = list(dict.fromkeys(key for _, values in links for key in values))
    table = [names + [unused_name(key, names) for key in keys]]
    table += [ends + [values.get(key, "") for key in keys] for ends, values in links]
    rows = ["\t".join(map(as_cell, row)) for row in table]
    rewritten = Rewritten.of(text.name, rows, "line", [top[0][0], *(n for n, _ in lines)])
    return split(rewritten, "\t"), replace(options, delimiter="\t", header=True, decimal=".")


def _lines(content: str) -> list[tuple[int, str]]:
    """Return the lines that are neither blank nor comments, with their numbers."""
    lines = enumerate((line.rstrip().lstrip(" ") for line in re.split(r"\r\n?|\n", content)), 1)
    return [(n, line) for n, line in lines if line and (line[0] != "#" or _LINE.fullmatch(line))]


def _cells(line: str, delimiter: str) -> list[str]:
    if tuples := _TUPLES.fullmatch(line):
        return list(tuples.groups())
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=delimiter))
    return line.split(None if delimiter == " " else delimiter)


def _parsed(written: str) -> dict[str, str] | None:
    """Return the text of each value in a dict, or None if this is no dict."""
    if simple := _ONE_NUMBER.fullmatch(written):
        return {simple[1]: simple[2]}
    written = _STRING_OR_OBJECT.sub(lambda part: part[1] or repr(part[0]), written)
    try:
        tree = ast.parse(written, mode="eval").body
        if isinstance(tree, ast.Dict):
            pairs = zip(tree.keys, tree.values, strict=True)
            return {_text(key): _text(value) for key, value in pairs if key is not None}
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    return None


def _text(value: ast.expr) -> str:
    if isinstance(value, ast.Constant):
        return "" if value.value is None else str(value.value)
    written = ast.unparse(value)
    # NumPy 2 prints a number as np.float64(1.5).
    if isinstance(value, ast.Call) and len(value.args) == 1 and re.match(r"np\.|Decimal", written):
        return _text(value.args[0])
    return {"np.True_": "True", "np.False_": "False"}.get(written, written)
