"""The words that are left out of a text network."""

import os
import reprlib
from collections.abc import Iterable
from pathlib import Path

from pfjit._errors import InputError
from pfjit._files import StrPath
from pfjit._io.core.source import read_text
from pfjit._io.corpora.words import folded, words

StopWords = StrPath | Iterable[str] | None

# Function words only: a word that could be some field's subject is not here.
_ENGLISH = """
    a an the this that these those each every either neither some any no none all both few fewer
    many much more most less least several such other others another same own enough

    i me my mine myself we us our ours ourselves you your yours yourself yourselves he him his
    himself she her hers herself it its itself they them their theirs themselves one oneself
    anybody anyone anything everybody everyone everything nobody nothing somebody someone something
    who whom whose which what whoever whichever whatever when whenever where wherever why how

    about above across after against along amid among amongst around as at before behind below
    beneath beside besides between beyond by despite down during except for from in inside into
    near of off on onto out outside over per since through throughout till to toward towards under
    unlike until up upon versus via with within without

    and or nor but yet so if unless because although though while whilst whereas whether than
    whereby wherein

    am is are was were be been being have has had having do does did doing done can cannot could
    may might must shall should will would ought

    aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't mustn't shouldn't wasn't
    weren't won't wouldn't i'd i'll i'm i've we'd we'll we're we've you'd you'll you're you've he'd
    he'll he's she'd she'll she's it'll it's they'd they'll they're they've that's there's here's
    what's who's let's

    again almost already also always anywhere else elsewhere even ever everywhere further
    furthermore hence here herein however indeed instead just likewise meanwhile moreover never
    nevertheless nonetheless not now nowhere often once only otherwise perhaps quite rather
    respectively sometimes somewhat somewhere still then there thereafter thereby therefore therein
    thereof thus too very

    al cf e.g et etc i.e vs
"""
_BUILT_IN = {"english": _ENGLISH, "none": ""}


def stop_list(name: str, given: StopWords) -> set[str]:
    """Return the folded words of the argument `name`: the English list, a file or a collection."""
    if given is None:
        return set()
    if isinstance(given, str) and given in _BUILT_IN:
        text = _BUILT_IN[given]
    elif isinstance(given, str | os.PathLike):
        if not os.path.exists(given):  # noqa: PTH110 - Path.exists raises on a very long name.
            raise InputError(
                f"{name}={os.fspath(given)!r} is not 'english', the one built-in list, and there "
                "is no such file; give a file of words, or in Python a list"
            )
        lines = read_text(Path(given), None).lines()
        text = " ".join(line.partition("#")[0] for line in lines)
    else:
        entries = list(given) if isinstance(given, Iterable) else [given]
        if not all(isinstance(entry, str) for entry in entries):
            raise InputError(
                f"{name} must be 'english', a list of words, a file or None, "
                f"not {reprlib.repr(given)}"
            )
        text = " ".join(entries)
    return set(map(folded, words(text)))
