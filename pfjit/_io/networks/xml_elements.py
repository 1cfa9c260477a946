"""Streams the elements of an XML file through expat, and escapes text for writing.

A document type with declarations is refused, so no entity can expand or name another file.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from pfjit._errors import InputError
from pfjit._io.core.output import Sanitizer
from pfjit._io.core.text import Text, shown

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'

_MAX_DEPTH = 200
_CHUNK_BYTES = 2**20

# Line ends and tabs are escaped too, or readers would normalise them.
_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\t": "&#9;",
        "\n": "&#10;",
        "\r": "&#13;",
    }
)


@dataclass(slots=True, eq=False)
class Element:
    """An element, named without its prefix. `offset` is the byte at which it starts."""

    tag: str
    attributes: dict[str, str]
    offset: int
    parent: "Element | None"
    is_kept: bool
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        """The text that is directly inside."""
        return "".join(self.pieces)

    def descendants(self) -> Iterator["Element"]:
        """Yield all elements inside, in the file's order."""
        for child in self.children:
            yield child
            yield from child.descendants()

    def require(self, name: str, text: Text) -> str:
        """Return an attribute that the format demands."""
        if name not in self.attributes:
            raise text.error(f"this <{self.tag}> has no {name}; add it", self.offset)
        return self.attributes[name]


def elements(text: Text, root: str, wanted: Container[str]) -> Iterator[Element]:
    """Yield the wanted elements as they end, each with what it holds, save other wanted ones."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    skipped = len(text.data) - len(text.data.lstrip())
    path: list[Element] = []
    ended: list[Element] = []

    def fault(message: str) -> InputError:
        return text.error(message, skipped + max(parser.CurrentByteIndex, 0))

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, parent = name.rpartition(":")[2], path[-1] if path else None
        if parent is None and tag != root:
            raise fault(
                f"expected <{root}>, not {shown(name)}; check the file, or say format='...'"
            )
        if len(path) == _MAX_DEPTH:
            raise fault(f"elements are nested over {_MAX_DEPTH} deep; check the file")
        is_part = tag not in wanted and parent is not None and parent.is_kept
        offset = skipped + parser.CurrentByteIndex
        path.append(Element(tag, attributes, offset, parent, is_part or tag in wanted))
        if is_part:
            path[-2].children.append(path[-1])

    def end(_: str) -> None:
        if (element := path.pop()).tag in wanted:
            ended.append(element)

    def characters(piece: str) -> None:
        if path[-1].is_kept and not path[-1].children:
            path[-1].pieces.append(piece)

    def doctype(_name: str, _system: object, _public: object, has_declarations: int) -> None:
        if has_declarations:
            raise fault("the DOCTYPE has declarations, which are not safe to expand; remove it")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    for at in range(skipped, len(text.data), _CHUNK_BYTES):
        try:
            parser.Parse(text.data[at : at + _CHUNK_BYTES], at + _CHUNK_BYTES >= len(text.data))
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            raise fault(f"the XML is damaged or cut short ({reason}); save it again") from None
        yield from ended
        ended.clear()


class Escaper(Sanitizer):
    """Makes text fit between tags or double quotes."""

    def __init__(self) -> None:
        super().__init__("XML", "[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", lambda _: "\ufffd")

    def __call__(self, text: str) -> str:
        return super().__call__(text).translate(_ESCAPES)
