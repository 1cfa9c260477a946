"""Tells when two spellings are one keyword, source or person."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

# Letters that have no decomposition, as databases without accents spell them.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
_PARTICLES = {
    *("al", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "dos", "du", "el"),
    *("la", "le", "ten", "ter", "van", "von"),
}
_SUFFIX = re.compile(r"[, ]+(?:Jr|Sr|II|III|2nd|3rd)\b\.?")
_WORD = re.compile(r"[^\W\d_]+")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_MOST_INITIALS = 4


class Name(NamedTuple):
    """A person's name. `given` may be initials, and is empty for an organization."""

    surname: str
    given: str

    @property
    def initials(self) -> str:
        """The initials in lower case: "dj" for "DJ", "D.J." and "Duncan J."."""
        words = _WORD.findall(self.given)
        run_together = len(words) == 1 and _are_initials(words[0])
        return letters(words[0] if run_together else "".join(word[0] for word in words))

    @property
    def first_name(self) -> str:
        """The first given name in lower case, if it is written out."""
        first = self.given.partition(" ")[0]
        return "" if _are_initials(first) or "." in first else letters(first)


def phrase_key(text: str) -> str:
    """Return what stays the same whatever the case, blanks, full stops or accents' encoding."""
    return "".join(unicodedata.normalize("NFKC", text.casefold()).replace(".", "").split())


def unaccented(text: str) -> str:
    """Return the text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN)
    return "".join(part for part in parts if not unicodedata.combining(part))


def letters(text: str) -> str:
    """Return only the letters and digits, in lower case and without accents."""
    return _NOT_ALPHANUMERIC.sub("", unaccented(text))


@lru_cache(maxsize=2**14)
def split_name(text: str, surname_first: bool = False) -> Name:
    """Split "Watts, Duncan J.", "Watts D.J." or "Duncan J. Watts".

    `surname_first` decides where neither a comma nor initials do, as in "Watts Duncan".
    """
    text = _SUFFIX.sub("", unicodedata.normalize("NFC", text)).strip(" *,")
    surname, comma, given = text.partition(",")
    if comma:
        return Name(surname.strip(), given.strip())
    words = text.split()
    if len(words) < 2:
        return Name(text, "")
    if _are_initials(words[-1]) and not _is_abbreviated(words[0]):
        cut = len(words) - 1
        while cut > 1 and _is_abbreviated(words[cut - 1]):
            cut -= 1
        return Name(" ".join(words[:cut]), " ".join(words[cut:]))
    if surname_first and not _is_abbreviated(words[0]):
        cut = 1
        while cut < len(words) - 1 and words[cut - 1].lower() in _PARTICLES:
            cut += 1
        return Name(" ".join(words[:cut]), " ".join(words[cut:]))
    cut = len(words) - 1
    while cut > 1 and words[cut - 1].lower() in _PARTICLES:
        cut -= 1
    return Name(" ".join(words[cut:]), " ".join(words[:cut]))


def person_keys(spellings: Sequence[str]) -> list[str]:
    """Return a key for each name, which is the same for one surname and the same initials.

    Different first names, such as Wang Yi and Wang Yu, stay apart. Bare initials could then be
    either person, and so are a third.
    """
    names = [split_name(spelling) for spelling in spellings]
    keys = [f"{letters(name.surname)} {name.initials}".strip() for name in names]
    first_names = defaultdict(set)
    for key, name in zip(keys, names, strict=True):
        if name.first_name:
            first_names[key].add(name.first_name)
    return [
        f"{key} {name.first_name}" if len(first_names.get(key, ())) > 1 else key
        for key, name in zip(keys, names, strict=True)
    ]


def _are_initials(word: str) -> bool:
    return word.isupper() and sum(map(str.isalpha, word)) <= _MOST_INITIALS


def _is_abbreviated(word: str) -> bool:
    return word.isupper() and (len(word) == 1 or "." in word)
