import random

import pytest

from pfjit._io.records import latex, lists, record

NAMES = [
    ("Ash", "A."),
    ("van der Elm", "B.C."),
    ("Öak", "D. E."),
    ("Fir-Yew", "F.-G."),
    ("Bay", "HI"),
]
TITLES = ["Oaks", "Bark; a review", "Roots, shoots and leaves", "On Vitamin C"]


def scopus_reference(rng, style):
    names = rng.sample(NAMES, rng.randrange(4))
    title, year = rng.choice(TITLES if names else TITLES[:1]), rng.randrange(1900, 2030)
    if style == "year inside":
        authors = "".join(f"{surname}, {initials}, " for surname, initials in names)
        return f"{authors}{title} ({year}) Tree Lett., 3 (2), pp. 1-9"
    authors = ("; " if style == "semicolons" else ", ").join(map(" ".join, names))
    return f"{authors}{', ' * bool(names)}{title}, Tree Lett., 3, 2, pp. 1-9, ({year})"


@pytest.mark.parametrize("style", ["year inside", "year last", "semicolons"])
def test_splitting_undoes_joining(style):
    rng = random.Random(0)
    for _ in range(300):
        references = [scopus_reference(rng, style) for _ in range(rng.randrange(1, 7))]
        assert lists.split_references("; ".join(references)) == references


@pytest.mark.parametrize(
    ("separator", "references"),
    [
        ("; ", ["Ash A., Elm B., Oaks, (2001)", "Tree Atlas", "Fir C., Yews, (2002)"]),
        ("; ", ["Ash A., Elm B., Oaks, pp. 1-9", "Leaves, (2002)"]),
        ("; ", ["Ash, Ann; Elm, Bo C., Oaks, (2001)", "Fir, Cy; Yew, Di, Yews, (2002)"]),
        ("; ", ["Ash A.; Birch; Elm B., Oaks, (2001)", "Fir C., Yews, (2002)"]),
        ("; ", ["Ash, A., (2001) Oaks", "https://example.org", "(2002) Yews"]),
        ("; ", ["Ash A, 2001, OAK (1999)", "de Elm B, 2002, YEW", "1990, FIR"]),
        (";", ["ASH A, 2001, OAK, DOI 10.5555/1>3.0.CO;2-X", "2002, YEW"]),
        ("|", ["W1", "W2"]),
    ],
)
def test_awkward_references(separator, references):
    assert lists.split_references(separator.join(references)) == references


@pytest.mark.parametrize(
    ("cell", "separator", "names"),
    [
        ("Ash A.B., Di Elm C.", ",", ["Ash A.B.", "Di Elm C."]),
        ("Ash, A.B., Elm Jr., C.", ",", ["Ash, A.B.", "Elm Jr., C."]),
        ("Ash AB, Elm C.", ",", ["Ash AB", "Elm C"]),
        ("Ann Ash, Cy Elm and Di Fir", ",", ["Ann Ash", "Cy Elm", "Di Fir"]),
        ("Ash, Ann", ",", ["Ash, Ann"]),
        ("Van Ash, Ann Marie", ";", ["Van Ash, Ann Marie"]),
    ],
)
def test_authors(cell, separator, names):
    assert lists.split_authors(cell, separator) == names


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (
            r"Barab{\'a}si, Erd\H{o}s, \v Cech, Mar\'{\i}a, Fran\c cois",
            "Barabási, Erdős, Čech, María, François",
        ),
        (r"Gau{\ss} and {\O}re, M\"uller", "Gauß and Øre, Müller"),
        (r"50% of R\&D costs $5, or $6", "50% of R&D costs $5, or $6"),
        (r"\textbf{The} $\beta$ {DNA} of A.~Ash, ~5", "The β DNA of A. Ash, ~5"),
    ],
)
def test_latex(written, meant):
    assert latex.plain(written) == meant


@pytest.mark.parametrize(
    ("written", "doi"),
    [
        ("doi:10.5555/AB.c.", "10.5555/ab.c"),
        ("http://dx.doi.org/10.5555%2Fab", "10.5555/ab"),
        ("ARTN 026112", None),
        ("10.5555/", None),
    ],
)
def test_dois(written, doi):
    assert record.doi_in(written) == doi
