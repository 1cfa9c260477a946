"""Makes users' text appear as it was written, in whichever installed fonts have its characters."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

from matplotlib import font_manager, rcParams

from pfjit._errors import counted, warn

_LONGEST_LABEL = 40
# matplotlib's font of placeholders, which claims every character.
_PLACEHOLDERS = "Last Resort"


def one_line(text: object) -> str:
    """Return text without control characters, which no font draws and SVG cannot hold."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in str(text))
    return " ".join("".join(kept).split())


def label_text(label: object, longest: int = _LONGEST_LABEL) -> str:
    """Return a label as one line of bounded length."""
    text = one_line(label)
    return text if len(text) <= longest else text[: longest - 1] + "…"


def label_texts(labels: Iterable[object]) -> list[str]:
    """Return the text of each label. Those that differ only beyond the cut lose their middle."""
    whole = list(map(one_line, labels))
    uses, head = Counter(map(label_text, set(whole))), _LONGEST_LABEL // 3
    return [
        f"{text[:head]}…{text[head + 1 - _LONGEST_LABEL :]}" if uses[short] > 1 else short
        for text, short in zip(whole, map(label_text, whole), strict=True)
    ]


def literal_style(texts: Iterable[str]) -> dict[str, Any]:
    """Return the Text properties that show `texts` literally. Warn if no font can."""
    families = list(rcParams["font.family"])
    missing = set("".join(map(one_line, texts)))
    for family in families:
        missing = _lacking(family, missing)

    installed = sorted({font.name for font in font_manager.fontManager.ttflist if _is_plain(font)})
    placeholders = [name for name in installed if name.startswith(_PLACEHOLDERS)]
    for family in sorted(installed, key=lambda name: "Sans" not in name):
        if missing and family not in placeholders and (left := _lacking(family, missing)) < missing:
            families.append(family)
            missing = left
    if missing:
        warn(
            f"no installed font has {counted(len(missing), 'character')} of this picture's text, "
            f"such as {min(missing)!r}, so boxes stand in; install a font that does, such as one "
            "of the Noto family, then delete matplotlib's font cache (fontlist-*.json)"
        )
        families += placeholders  # Named outright, they draw without a warning for each character.
    return {"fontfamily": families, "parse_math": False, "usetex": False}


def _is_plain(font: font_manager.FontEntry) -> bool:
    return font.style == "normal" and font.weight in (400, 500, "normal", "regular")


def _lacking(family: str, characters: set[str]) -> set[str]:
    try:
        font = font_manager.get_font(
            font_manager.findfont(font_manager.FontProperties(family=[family]))
        )
    except (OSError, RuntimeError):  # A font that cannot be loaded, such as one of bitmaps only.
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}
