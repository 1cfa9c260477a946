import decimal

import numpy as np
import pytest

import pfjit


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
