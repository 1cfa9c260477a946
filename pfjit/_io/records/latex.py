"""Turns the LaTeX in a BibTeX field into plain text.

Databases do not write valid LaTeX: a bare % or $ means itself. So only commands and braces are
touched, where a full converter would drop the rest of an abstract as a comment.
"""

import re
import unicodedata
from html.entities import name2codepoint

_ACCENTS = {
    **{"`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306"},
    **{".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323"},
    **{"c": "\u0327", "k": "\u0328", "b": "\u0331"},
}
_SYMBOLS = {
    **{"ss": "ß", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "aa": "å", "AA": "Å", "ae": "æ"},
    **{"AE": "Æ", "oe": "œ", "OE": "Œ", "i": "\u0131", "j": "j", "dj": "đ", "DJ": "Đ", "dh": "ð"},
    **{"th": "þ", "TH": "Þ", "endash": "\u2013", "emdash": "\u2014", "copyright": "©", "pm": "±"},
    **{"quotesingle": "'", "quoteright": "'", "quoteleft": "'", "quotedblleft": '"', "less": "<"},
    **{"quotedblright": '"', "greater": ">", "underscore": "_", "ldots": "…", "leq": "≤"},
    **{"geq": "≥", "TeX": "TeX", "LaTeX": "LaTeX"},
}
_COMMAND = re.compile(
    r"""\\(?P<accent>[`'^~=."]|[urHvdckb](?![a-zA-Z]))\s*"""
    r"(?:\{+\\?(?P<braced>[^\W\d])\s*\}|\\(?P<dotless>[ij])\b ?|(?P<bare>[^\W\d]))"
    r"|\\(?P<word>[a-zA-Z]+) ?|\\(?P<sign>.)|[{}]|(?<=[\w.])(?P<tie>~)(?=[^\W\d])"
)
_MATH = re.compile(r"(?<!\\)\$([^$]{0,80}?[\\^_][^$]{0,80}?)(?<!\\)\$")


def plain(text: str) -> str:
    """Return a field without commands and braces, on one line."""
    if "$" in text:
        text = _MATH.sub(lambda math: math[1].replace(" ", "{} ") + "{}", text)
    if any(sign in text for sign in "\\{~"):
        text = _COMMAND.sub(_spelled, text)
    return " ".join(text.split())


def _spelled(command: re.Match[str]) -> str:
    if accent := command["accent"]:
        letter = command["braced"] or command["dotless"] or command["bare"]
        return unicodedata.normalize("NFC", letter + _ACCENTS[accent])
    if word := command["word"]:
        name = word.removeprefix("text")
        # HTML knows the Greek letters and common signs by the same names.
        return _SYMBOLS.get(name) or (chr(name2codepoint[name]) if name in name2codepoint else "")
    if sign := command["sign"]:
        return " " if sign in "\\,;" else "" if sign in "-/" else sign
    return " " if command["tie"] else ""
