"""Parses a cited reference, in the style of Web of Science, Scopus or Dimensions.

Watts DJ, 1998, NATURE, V393, P440, DOI 10.1038/30918                     Web of Science
Watts, D.J., Strogatz, S.H., Title (1998) Nature, 393 (6684), pp. 440-442        Scopus
Watts D.J., Strogatz S.H., Title, Nature, 393, 6684, pp. 440-442, (1998)         Scopus
Watts D.J.; Strogatz S.H., Title, Nature, 393, 6684, pp. 440-442, (1998)         Scopus
[Watts, D; Strogatz, S]|[ids]|Nature|1998|393|6684|440-442|10.1038/30918|id|0    Dimensions
"""

import re
from typing import NamedTuple

import regex

from pfjit._construct.records.names import Name, letters, split_name

_YEAR = r"(?:1[5-9]|20)\d\d"
_DOI = re.compile(r"10\.\d{4,9}/(?:[^\s,|\[\]]|,(?=\S)|\[[^\s\]]*\])+")
_YEAR_OR_DOI = re.compile(rf"\b{_YEAR}(?!\d)|10\.\d")
_IDENTIFIER = re.compile(
    r"(?:https?://openalex\.org/)?W\d+|(?:\d{3}-){4}\d\d[\dX]|pub\.\d+|2-s2\.0-\d+", re.IGNORECASE
)
_ANONYMOUS = {"", "anonymous", "anon", "noauthornameavailable"}
_NO_SOURCE = {"droppedref", "notitlecaptured", "nontraditionalref"}
_VAGUE = re.compile(f"(?:{'|'.join(_ANONYMOUS)})(?:{_YEAR})?(?:{'|'.join(_NO_SOURCE)})?")

_WOS_START = re.compile(rf"(?:([^,]*), )?({_YEAR})(?:, |$)")
_WOS_VOLUME = re.compile(r"V(?:[Vv]ol[a-z]*\.? ?)?(\d+|[^\W\d]\w*).*")
_WOS_PAGE = re.compile(r"(?:[Pp]|ARTN |UNSP )([A-Za-z]{0,3}\d+|[IVXLivxl]+)")
_WOS_DOI = re.compile(r"(?:^|, )DOI .*")

_BRACKETED_YEAR = re.compile(rf"(?<![^\s,])\(({_YEAR})[a-z]?\)")
_YEAR_LAST = re.compile(rf"(?:^|, )\(({_YEAR})\)\.?$")
# A surname of up to five words, and initials such as "D.J.", "J.-Ph.", "A. K." or "GA".
_AUTHOR = regex.compile(
    r"""(?:&\ |and\ )? (?P<surname>[^\s,;()]+(?:\ [^\s,;()]+){0,4}?) ,?[ ]
    (?P<given>(?:[ -]?\p{Lu}\p{Ll}?\.)+(?:-?\p{Lu})? | \p{Lu}(?:-?\p{Lu}){0,3})
    (?:,?\ (?:Jr|Sr|II|III)\.?)? (?:,?\ et\ al\.?)? (?:[,;]\ *|\ *$)""",
    regex.VERBOSE,
)
_PAGES = re.compile(r"(?:^|, )(?:pp?\.|art\. no\.) ?([A-Za-z]{0,3}\d+)")
_VOLUME_AFTER_SOURCE = re.compile(r", (\d+)(?:-\d+)?(?: ?\([^)]*\))?(?:, (\d+)[-–]\d+)?(?=[,.]|$)")
_VOLUME_AND_ISSUE = re.compile(r", (\d+)(?:-\d+)?(?:, (?:\d[^,]{0,14}|(?i:suppl|part)[^,]*))?$")
_DIMENSIONS_CELLS = 8


class Reference(NamedTuple):
    """The parts of a reference. A part that is absent is empty, and such a year is 0."""

    author: Name = Name("", "")
    year: int = 0
    source: str = ""
    volume: str = ""
    page: str = ""
    dois: tuple[str, ...] = ()
    title: str = ""


def is_identifier(text: str) -> bool:
    """Tell whether a reference is only a database's id for the work."""
    return _IDENTIFIER.fullmatch(text) is not None


def may_match(text: str) -> bool:
    """Tell quickly whether a reference may have a year or a DOI, as a match by its parts needs."""
    return _YEAR_OR_DOI.search(text) is not None


def parse(text: str) -> Reference:
    """Return the parts that can be found."""
    text = " ".join(text.split())
    if text.startswith("[") and text.count("|") >= _DIMENSIONS_CELLS - 1:
        found = _dimensions(text)
    elif start := _WOS_START.match(text):
        found = _web_of_science(start[1] or "", int(start[2]), text[start.end() :])
    elif year := _YEAR_LAST.search(text):
        found = _year_last(text[: year.start()], int(year[1]))
    elif years := list(_BRACKETED_YEAR.finditer(text)):
        year = years[-1] if len(years) > 1 and years[0].start() > 0 else years[0]
        found = _year_after_title(text[: year.start()], int(year[1]), text[year.end() :])
    else:
        found = _undated(text)
    if "10." not in text:
        return found
    dois = (doi.lower().rstrip(".;,") for doi in _DOI.findall(text))
    return found._replace(dois=tuple(dict.fromkeys(dois)))


def is_vague(text: str) -> bool:
    """Tell whether a reference says no more than that a work is anonymous, and perhaps its year."""
    return _VAGUE.fullmatch(letters(text)) is not None


def _name(text: str) -> Name:
    return Name("", "") if letters(text) in _ANONYMOUS else split_name(text, surname_first=True)


def _web_of_science(author: str, year: int, rest: str) -> Reference:
    source = volume = page = ""
    for place, part in enumerate(_WOS_DOI.sub("", rest).split(", ")):
        if (found := _WOS_VOLUME.fullmatch(part)) and (place or part[1:].isdigit()):
            volume = found[1]
        elif (found := _WOS_PAGE.fullmatch(part)) and (place or part[1:].isdigit()):
            page = page or found[1]
        elif place == 0 and letters(part) not in _NO_SOURCE:
            source = part
    return Reference(_name(author), year, source, volume, page)


def _undated(text: str) -> Reference:
    author, rest = _authors(text)
    if author.surname or text.startswith("[Anonymous], "):
        rest = rest.removeprefix("[Anonymous], ")
        return _web_of_science("", 0, rest)._replace(author=author)
    return Reference()


def _dimensions(text: str) -> Reference:
    authors, _, source, year, volume, _, pages = text.split("|")[:7]
    first = authors.strip("[]").partition(";")[0]
    dated = int(year) if re.fullmatch(_YEAR, year) else 0
    return Reference(_name(first), dated, source, volume, pages.partition("-")[0])


def _authors(text: str) -> tuple[Name, str]:
    """Return the first author, and what follows the last."""
    first = last = _AUTHOR.match(text)
    if first is None or last is None:
        return Name("", ""), text
    while following := _AUTHOR.match(text, last.end()):
        last = following
    rest = text[last.end() :].removeprefix("Et al., ").removeprefix("et al., ")
    return split_name(f"{first['surname']}, {first['given']}"), rest


def _year_after_title(before: str, year: int, after: str) -> Reference:
    author, title = _authors(before)
    after = after.lstrip(" .,")
    volume, pages = _VOLUME_AFTER_SOURCE.search(after), _PAGES.search(after)
    if volume and (", ," in after[: volume.start() + 2] or (pages and pages.end() < volume.end())):
        volume = None  # A number in the notes that follow the reference proper.
    ends = [found.start() for found in (volume, pages) if found]
    source = after[: min(ends, default=len(after))].partition(", ,")[0].partition(". ,")[0]
    page = pages[1] if pages else (volume and volume[2]) or ""
    return Reference(author, year, source, volume[1] if volume else "", page, (), title.strip(" ,"))


def _year_last(before: str, year: int) -> Reference:
    author, rest = _authors(before)
    if pages := _PAGES.search(rest):
        rest = rest[: pages.start()]
    if volume := _VOLUME_AND_ISSUE.search(rest):
        rest = rest[: volume.start()]
    title, _, source = rest.rpartition(", ")
    numbers = (volume[1] if volume else "", pages[1] if pages else "")
    return Reference(author, year, source, *numbers, (), title)
