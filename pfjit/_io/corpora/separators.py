"""Notices items that are really lists of items."""

from collections.abc import Sequence

_LIST_SHARE = 0.25


def likely_separator(items: Sequence[object]) -> str | None:
    """Return the mark that makes a good share of the items look like lists, if there is one."""
    texts = [item for item in items if isinstance(item, str)]
    for separator in ";|,":
        if sum(separator in text.strip(separator) for text in texts) > _LIST_SHARE * len(items):
            return separator
    return None
