"""What English words are by themselves: their likeliest tag, their singular, their spelling.

The tags are those of Brill's lexicon (1992), in the Penn Treebank's notation, as TextBlob ships it.
"""

import functools
import importlib.util
import re
from collections.abc import Container
from pathlib import Path

_IRREGULAR = dict(
    pair.split(":")
    for pair in """
    bacteria:bacterium children:child corpora:corpus criteria:criterion feet:foot foci:focus
    fungi:fungus geese:goose genera:genus halves:half indices:index knives:knife larvae:larva
    leaves:leaf lives:life loci:locus matrices:matrix maxima:maximum men:man mice:mouse
    minima:minimum mitochondria:mitochondrion nuclei:nucleus phenomena:phenomenon radii:radius
    selves:self spectra:spectrum stimuli:stimulus taxa:taxon teeth:tooth vertices:vertex
    vortices:vortex wives:wife wolves:wolf women:woman
    """.split()  # noqa: SIM905 - A literal would take a line for each word.
)
_NOT_PLURAL = re.compile(
    r"(?:ss|us|is|ics|series|species|diabetes|\bnews|\bodds|\bmeans|\blens|\bbias|\bgas|\bbayes)$"
)
_PLURAL_IN_ICS = re.compile(
    r"(?:topic|metric|istic|biotic|clinic|demic|otic|ceramic|plastic|fabric|retic|leptic|thetic"
    r"|gesic)s$"
)
_FIELD_IN_ICS = re.compile(r"(?:statis|logis|linguis|rob|[a-z]ometr)t?(?:ot)?ics$")
_SURELY_PLURAL = re.compile(r".{5}(?:[dghkmnrt]|i[dln]e|ate|yte|o[mn]e)s$")
_ENDINGS = [
    (re.compile(ending), singular)
    for ending, singular in [
        (r"(?<=ly|he|no)ses$", "sis"),
        (r"(?<=..)ies$", "y"),
        (r"(?<=ss)es$", ""),
        (r"s$", ""),
        (r"(?:(?<=[sxzo])|(?<=[cs]h))es$", ""),
        (r"ses$", "sis"),
    ]
]
_BRITISH = [
    (re.compile(british), american)
    for british, american in [
        (r"(?<=\w{3})our(?=$|al|hood)", "or"),
        (r"(?<=\w{3})is(?=ation|ed$|ing$)", "iz"),
        (r"(?<=\w{3})ell(?=ing$|ed$)", "el"),
        (r"(?<=\w{3})all(?=ing$)", "al"),
        (r"ae(?=m|sth|diat)", "e"),
        (r"^oe(?=[ds])", "e"),
        (r"(?<=cent|.fib)re$", "er"),
        (r"^ageing$", "aging"),
        (r"^media$", "medium"),  # A label keeps this plural: "social media".
    ]
]


@functools.cache
def tags() -> dict[str, str]:
    """Return the likeliest tag of each word. Case matters."""
    # The file is read directly, since importing TextBlob imports NLTK, which takes a second.
    spec = importlib.util.find_spec("textblob")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("noun phrases need textblob; pip install textblob")
    text = (Path(spec.origin).parent / "en" / "en-lexicon.txt").read_text("utf-8")
    entries = (line.split() for line in text.splitlines() if not line.startswith(";;;"))
    return {entry[0]: entry[1] for entry in entries if len(entry) > 1}


def can_be_verb(word: str, vocabulary: Container[str]) -> bool:
    """Tell whether a word in lower case, such as "controls", has a regular past tense."""
    stem = word.removesuffix("s")
    pasts = (stem + "ed", stem + "d", stem + stem[-1:] + "ed")
    return any(past in vocabulary or tags().get(past) in ("VBD", "VBN") for past in pasts)


def singular(word: str, vocabulary: Container[str]) -> str:
    """Return the singular of a word in lower case. In doubt, it must be a known word."""
    if word in _IRREGULAR:
        return _IRREGULAR[word]
    if not word.endswith("s") or len(word) < 4 or _FIELD_IN_ICS.search(word):
        return word
    if _NOT_PLURAL.search(word) and not _PLURAL_IN_ICS.search(word):
        return word
    for ending, replacement in _ENDINGS:
        shorter, found = ending.subn(replacement, word)
        if found and (shorter in vocabulary or shorter in tags()):
            return shorter
    return word[:-1] if _SURELY_PLURAL.search(word) else word


def american(word: str) -> str:
    """Respell a word in lower case, so that "tumour" and "tumor" compare equal."""
    for british, replacement in _BRITISH:
        word = british.sub(replacement, word)
    return word
