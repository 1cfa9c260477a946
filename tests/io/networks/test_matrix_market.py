import pytest

import pfjit

GENERAL = "%%MatrixMarket matrix coordinate real general\n% note\n"


@pytest.mark.parametrize(
    ("body", "options", "directed", "expected"),
    [
        ("2 2 2\n1 2 3\n2 1 3", {}, False, [("1", "2", 3)]),
        ("2 2 2\n1 2 3\n2 1 3", {"directed": True}, True, [("1", "2", 3), ("2", "1", 3)]),
        ("% links: directed\n1 1 1\n1 1 3", {}, True, [("1", "1", 3)]),
        ("2 2 2\n1 2 3\n2 1 0", {}, True, [("1", "2", 3), ("2", "1", 0)]),
        ("2 2 2\n1 2 3\n2 1 0", {"zeros": "missing"}, True, [("1", "2", 3)]),
        ("2 3 1\n2 3 4", {}, False, [("2", "5", 4)]),
    ],
)
def test_entries(read, links, body, options, directed, expected):
    net = read(GENERAL + body, "a.mtx", **options)
    assert (net.directed, links(net)) == (directed, expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GENERAL + "2 2 2\n1 2 3", "line 3: .* declares 2 values, but the file has 1"),
        (GENERAL + "2 2 1\n1 2", "line 4: expected 'ROW COLUMN VALUE'"),
        (GENERAL + "2 2 1\n0 1 3", "line 4: node '0' is out of range"),
        (GENERAL, "expected the numbers of rows"),
        (GENERAL.replace("real", "complex") + "1 1 0", "cannot be complex"),
        (GENERAL.replace("general", "symmetric") + "1 2 0", "must be square"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.mtx")
