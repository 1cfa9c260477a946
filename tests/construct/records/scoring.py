"""Scores the matching of references against evidence that is hidden from it."""

import re
from collections import Counter
from math import comb

from pfjit._construct.records.items import Spellings
from pfjit._construct.records.matching import match
from pfjit._parallel import Runner


def works_of(references):
    """Return the number of each reference's work. One that is too vague is a work of its own."""
    spellings = Spellings.of([references])
    with Runner(1, False) as runner:
        work = match(spellings.texts, spellings.counts, lambda _: None, runner).work[
            spellings.codes
        ]
    return [number if number >= 0 else -1 - place for place, number in enumerate(work.tolist())]


def precision_and_recall(found, truth):
    """Score over the pairs of references whose truth is known, and count the true pairs."""
    known = [(work, true) for work, true in zip(found, truth, strict=True) if true]
    right, joined, same = (
        sum(comb(n, 2) for n in Counter(groups).values())
        for groups in (known, [work for work, _ in known], [true for _, true in known])
    )
    return right / joined, right / same, same


def without_doi(reference):
    """Return a reference without its DOIs, and the first of them."""
    doi = re.search(r"10\.\d{4,}/[^\s,\]]+", reference)
    rest = re.sub(r", DOI .*|\S*10\.\d{4,}/\S+", "", reference)
    return rest, doi and doi[0].lower().rstrip(".")


def without_title(reference):
    """Return a reference of Scopus without its title, and the title's letters if there are 30.

    Only references to a volume are used, as in others the title cannot be told from the source.
    """
    authors = r"(.*?\b[A-Z]\.?, )(?=[^,]{30})"
    end = r"(\(\d{4}\) .*, \d.*|, [^,]+, \d+(?:, \d+)?(?:, pp\. [^,]+)?, \(\d{4}\))"
    found = re.fullmatch(rf"{authors}(.*?){end}", without_doi(reference)[0])
    if found is None or len(title := re.sub(r"[^a-z]", "", found[2].lower())) < 30:
        return without_doi(reference)[0], None
    return found[1] + found[3].removeprefix(", "), title


def plain_key(reference):
    """Return the key of Web of Science's style that the matching has to beat."""
    author, *parts = reference.upper().replace(".", "").split(", ")
    surname, _, initials = author.partition(" ")
    volume, page = ([part for part in parts if re.fullmatch(rf"{mark}\d+", part)] for mark in "VP")
    return surname, initials[:1], *parts[:1], *(volume or [p[:3] for p in parts[1:2]]), *page
