"""Removes the markup that exports and scraping leave in text, whose names would become terms."""

import html
import re

# Only known tags in their strict form, since prose has its own angle brackets: "a<b or c>d".
_ATTRIBUTES = r"""(?:\s+[\w:-]+=(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+))*\s*/?"""
_INLINE = "a|b|i|u|em|strong|span|font|small|code|sub|sup|inf|italic|bold|sc"
_BLOCK = "p|div|h[1-6]|ul|ol|li|table|tr|td|th|blockquote|title|sec"
_TAG = re.compile(
    rf"</?(?:jats:)?(?:{_INLINE}|(?P<line>br)|(?P<block>{_BLOCK})){_ATTRIBUTES}>", re.IGNORECASE
)
_GAPS = {None: "", "line": "\n", "block": "\n\n"}
_ENTITY = re.compile(r"&#?\w{1,32};")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def without_markup(text: str) -> str:
    """Drop common HTML tags and terminal colours, and spell out entities such as ``&eacute;``."""
    text = _TAG.sub(lambda tag: _GAPS[tag.lastgroup], _TERMINAL_COLOUR.sub("", text))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
