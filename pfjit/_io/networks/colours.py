"""The attribute "color", as the formats that can draw it need it."""

import re
from collections.abc import Mapping

from pfjit._arrays import Array
from pfjit._io.core import attributes

HEX_COLOUR = "#[0-9a-fA-F]{6}"


def hex_colours(columns: Mapping[str, Array]) -> list[str | None]:
    """Return the colours if each is like "#2f6fb0" or missing, and else an empty list."""
    texts = attributes.column_of(columns["color"]).texts if "color" in columns else []
    are_codes = all(text is None or re.fullmatch(HEX_COLOUR, text) for text in texts)
    return texts if any(texts) and are_codes else []
