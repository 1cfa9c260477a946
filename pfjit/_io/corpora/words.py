"""Finds the words and sentences of any script that separates its words."""

import unicodedata

import regex

# A letter or digit with its marks, and with invisible controls such as the soft hyphen and the
# joiners of Persian and Indic spelling. The zero-width space is the one that separates words.
_PART = r"[\p{L}\p{N}][\p{L}\p{N}\p{M}\p{Cf}--\u200b]*"
_APOSTROPHES, _HYPHENS = "'’ʼ＇´", "-‐‑－"
# Besides those: the underscore, Catalan's middle dot, Hebrew's geresh and gershayim.
_INNER_MARK = rf"[{regex.escape(_APOSTROPHES + _HYPHENS)}_·׳״]|(?<=\d)\.(?=\d)"
_INITIALS = r"[\p{Lu}\p{Ll}](?:\.[\p{Lu}\p{Ll}](?![\p{L}\p{N}\p{M}]))+"
_WORD = regex.compile(rf"{_INITIALS}|{_PART}(?:(?:{_INNER_MARK}){_PART})*", regex.V1)
_LETTER = regex.compile(r"\p{L}")

_PLAIN_MARKS = str.maketrans(dict.fromkeys(_APOSTROPHES, "'") | dict.fromkeys(_HYPHENS, "-"))
# Controls other than inner joiners, Arabic's stretching stroke, and the dot that İ leaves on i.
_UNSEEN = regex.compile(r"[\p{Cf}--[\u200c\u200d]]|\p{Cf}+$|\u0640|(?<=i)\u0307", regex.V1)

_CLOSERS = r"""[\p{Pe}\p{Pf}\p{Pi}"']*"""
_ABBREVIATION = r"\b(?:\p{L}\.\p{L}|Dr|Mrs?|Ms|Prof|St|[Ff]igs?|Eq|al|vs|cf|ca|approx)"
_MAY_END = r"\b(?:\p{Lu}|etc|spp?|resp)"  # Ends a sentence unless lower case follows: E. coli.
_SENTENCE_END = regex.compile(
    rf"""
      \. (?<!{_ABBREVIATION}\.) (?!(?<={_MAY_END}\.) \s+ \p{{Ll}}) {_CLOSERS} \s
    | [!?…] {_CLOSERS} \s
    | [\p{{Sentence_Terminal}}\u037e\u0f0d--[.!?]]
    | ; (?<=\p{{Greek}}\p{{M}}*;)  # The Greek question mark, as it is typed.
    | \n [^\S\n]* \n | \r [^\S\r\n]* \r | \u2029
    """,
    regex.V1 | regex.VERBOSE,
)

# Longer than nearly any one word of these scripts.
_UNSPACED = regex.compile(
    r"[\p{Han}\p{Hiragana}]{6}|[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]{20}", regex.V1
)


def words(text: str) -> list[str]:
    """Return the words in lower case and in one spelling. Bare numbers are not words."""
    spelled = (_spelled(word) for word in _WORD.findall(text))
    return [word for word in spelled if _LETTER.search(word)]


def folded(word: str) -> str:
    """Return what is the same for a word in any case, such as "straße" and "strasse"."""
    return unicodedata.normalize("NFKC", word.casefold())


def sentences(text: str) -> list[str]:
    """Cut at sentence ends and blank lines. What holds no letter is not a sentence."""
    return [part for part in _SENTENCE_END.split(text) if _LETTER.search(part)]


def is_unspaced(word: str) -> bool:
    """Tell whether this is rather a phrase, in a script that does not separate its words."""
    return _UNSPACED.search(word) is not None


def _spelled(word: str) -> str:
    if word.isascii():
        return word.lower()
    lower = unicodedata.normalize("NFKC", word.translate(_PLAIN_MARKS)).lower()
    return unicodedata.normalize("NFC", _UNSEEN.sub("", lower))
