import decimal
import itertools
import random

import numpy as np
import pytest

import pfjit
from pfjit._io.core import cells as cells_module, numbers
from pfjit._io.core.number_parser import parse_nodes
from pfjit._io.core.text import Text


@pytest.fixture
def weights(read):
    def weights(cells, delimiter="\t", **options):
        rows = [f"{k}{delimiter}x{delimiter}{cell}" for k, cell in enumerate(cells)]
        header = delimiter.join(["source", "target", "weight"])
        return read("\n".join([header, *rows]), **options).weight

    return weights


def test_numbers_are_rounded_as_python_rounds_them(weights):
    rng = np.random.default_rng(0)
    anything = rng.integers(0, 0x7FE0 << 48, 20_000).view(np.float64)
    values = np.r_[anything, rng.normal(size=20_000)].tolist()
    cells = [form.format(v) for form in ("{!r}", "{:.18e}", "{:.25G}", "{:.9e}") for v in values]
    with decimal.localcontext(prec=1000):
        for value in rng.uniform(0, 2**60, 2_000).tolist() + rng.random(2_000).tolist():
            halfway = (decimal.Decimal(value) + decimal.Decimal(np.nextafter(value, 0))) / 2
            cells += [str(halfway), f"{halfway:.18e}", f"{halfway:.17e}"]
    cells += ["9007199254740993", "9007199254740993.0", "1e23", "5e-324", "-0", "0e999", "1.", ".5"]
    assert weights(cells).tobytes() == np.array([float(cell) for cell in cells]).tobytes()


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1,5", "2"], {}, [1.5, 2]),
        (["0,125", "1,234"], {}, [0.125, 1.234]),
        (["1.234", "2.500"], {}, [1.234, 2.5]),
        (["1,234", "0.5"], {}, [1234, 0.5]),
        (["1.234", "0,5"], {}, [1234, 0.5]),
        (["1,234.5", "1,234,567"], {}, [1234.5, 1234567]),
        (["1.234,5", "1\u00a0234,5", "1,5E-3"], {}, [1234.5, 1234.5, 0.0015]),
        (["1,234"], {"decimal": ","}, [1.234]),
        (["1,234"], {"decimal": "."}, [1234]),
        (['"2.5"', '" 3 "', "−4", "+5", "1'000", "１．５"], {}, [2.5, 3, -4, 5, 1000, 1.5]),
    ],
)
def test_spellings(weights, cells, options, expected):
    assert weights(cells, **options).tolist() == expected


@pytest.mark.parametrize(
    ("cells", "delimiter", "message"),
    [
        (["7", "1,234"], "\t", "line 3: the mark in '1,234'.*decimal=','"),
        (["7", "1.234"], ";", "line 3: the mark in '1.234'.*decimal=','"),
        (["1.5", "2,5"], ";", "line 3: '2,5' does not fit earlier numbers"),
    ],
)
def test_doubtful_marks_are_refused(weights, cells, delimiter, message):
    with pytest.raises(pfjit.InputError, match=message):
        weights(cells, delimiter)


@pytest.mark.parametrize(
    "cell", ["NaN", "inf", "1e999", "1.2.3", "1,23,4", "1_0", "0x1F", "1e", "e5", "-", ".", "5%"]
)
def test_other_weights_are_refused(weights, cell):
    with pytest.raises(pfjit.InputError, match=f"line 3: the weight '{cell}' is not a finite"):
        weights(["1", cell])


@pytest.mark.parametrize("seed", range(6))
def test_labels_that_are_or_resemble_serial_numbers_stay_apart(tmp_path, both_ways, seed):
    rng = random.Random(seed)
    names = [str(rng.randrange(60)) for _ in range(200)]
    names[-1] = ["7", "07", "7:", "/7", "1234567890123", "٧"][seed]
    pairs = list(zip(names[::2], names[1::2], strict=True))
    path = tmp_path / "serials.csv"
    path.write_text("".join(f"{a},{b},1\n" for a, b in pairs), "utf-8")
    net = pfjit.read(path)
    assert net.labels == tuple(dict.fromkeys(names))
    assert [
        (net.labels[a], net.labels[b]) for a, b in zip(net.source, net.target, strict=True)
    ] == pairs


def test_node_numbers_of_every_size_are_read():
    rng = random.Random(0)
    cells = [
        "".join(rng.choices("0123456789" * 9 + "/:é-", k=rng.randint(1, 20))) for _ in range(3000)
    ]
    data, end = np.frombuffer(" ".join(cells).encode(), np.uint8), -1
    for cell in cells:
        start, end = end + 1, end + 1 + len(cell.encode())
        spans, node = np.array([[start], [end]], np.uint32), np.empty(1, np.int64)
        is_read = parse_nodes(data, *spans, 10**18, node, 0, 1)
        assert is_read == (cell.isdecimal() and len(cell) <= 18 and int(cell) > 0)
        assert not is_read or node[0] == int(cell) - 1


def test_python_and_the_kernel_read_every_short_spelling_alike(monkeypatch):
    spellings = [
        "".join(signs) for n in range(1, 7) for signs in itertools.product('01.,e-"', repeat=n)
    ]
    spellings += ["+1,234", "123.456", "1234.567", "1.234E+0", "1e0005", "1e00005", "9" * 30]
    ends = np.cumsum([len(spelling) + 1 for spelling in spellings], dtype=np.uint32) - 1
    starts = ends - np.array(list(map(len, spellings)), np.uint32)
    cells = cells_module.Cells(Text("", "\n".join([*spellings, ""]).encode()), starts, ends)
    values, marks = numbers._parsed(cells)
    monkeypatch.setattr(cells_module, "_FEW", np.inf)
    python_values, python_marks = numbers._parsed(cells)
    assert values.tobytes() == python_values.tobytes()
    assert np.array_equal(marks, python_marks)
