"""The name under which the stop words are read."""

from pfjit._io.core.source import read_text


class Source:
    """Stands for `read_text`."""

    read = staticmethod(read_text)
