"""Removes what publishers and databases add to an abstract, and what is not prose."""

import re

from pfjit._construct.markup import without_markup
from pfjit._construct.noun_phrases.lexicon import tags

_HEADING_WORD = (
    "abstract|aims?|analysis|approach|background|cases?|conclusions?|context|data|design|"
    "discussion|extraction|findings?|funding|implications?|importance|interpretation|"
    "interventions?|introduction|limitations?|main|materials?|measurements?|measures?|"
    "methodology|methods?|motivation|objectives?|originality|outcomes?|participants|patients|"
    "practical|presentation|principal|purposes?|rationale|registration|relevance|report|research|"
    "results?|selection|settings?|significance|social|sources?|study|subjects|summary|synthesis|"
    "trial|value"
)
_HEADING = rf"(?:{_HEADING_WORD})(?:(?: and | & | ?/ ?|,? )(?:{_HEADING_WORD})){{0,4}}"
_HEADINGS = re.compile(
    rf"""(?:^|(?<=[.?!]\s)|(?<=\n))\s{{0,4}}
    (?: (?i:{_HEADING.replace(" ", "[ ]")}) (?: \s?: | \s[-–—]\s | \s(?=[A-Z][a-z]*\s[a-z]) )
      | {_HEADING.upper().replace(" ", "[ ]")} (?=\s[A-Z\d])
      | [A-Z]{{4}}[A-Z /&,]{{0,40}}:(?=\s[A-Z]?[a-z\d ]) )""",
    re.VERBOSE,
)

# "(c)" alone may number an item of a list, so it needs a year or a publisher.
_NOTICE = re.compile(
    r"©|\([Cc]\) ?(?:(?:19|20)\d\d|The Author|Elsevier|Springer)"
    r"|(?:Crown )?Copyright:? ?(?:©|\([Cc]\)|(?:19|20)\d\d)|Published by [A-Z]"
    r"|All [Rr]ights [Rr]eserved|This (?:article|work) is (?:protected by|licensed under)"
    r"|This is an [Oo]pen[ -][Aa]ccess|\(PsycI(?:NFO|nfo) Database"
)
_LONGEST_NOTICE = 350
# The full stop of an initial or of "Ltd." does not end a notice.
_NOTICE_END = re.compile(r"(?<!\b[A-Z])(?<!Ltd)(?<!Inc)(?<!\d{4})\.\s|\n|$")

_NOT_PROSE = re.compile(
    r"https?://\S+|www\.\S+|\b10\.\d{4,}/\S+|@[\w.-]+\.\w+"
    r"|\[No abstract available\]|\(ABSTRACT TRUNCATED[^)]{0,30}\)|\[Formula: see text\]"
    r"|\$(?![\d ])[^$\n]{1,200}\$|\\(?:usepackage|documentclass|begin|end)\S*|\\[A-Za-z]+"
    r"|\b[A-Z][a-z]{1,20}(?:(?: and | & )[A-Z][a-z]{1,20})?"  # Cited authors.
    r"(?: et al\b\.?|(?:,| \()\s?(?:19|20)\d\d[a-z]?\))"
)
# Any tag in strict form, such as PubMed's <AbstractText Label="METHODS"> or MathML's.
_XML_TAG = re.compile(r"""</?[A-Za-z][\w:.-]{1,40}(?:\s+[\w:-]+=(?:"[^"<]*"|'[^'<]*'))*\s*/?>""")
# A list of sentences as Python or NumPy prints it, which is how data frames save one to CSV.
_PRINTED_LIST = re.compile(r"""^\[['"].*['"]\]\s*\Z""", re.DOTALL | re.MULTILINE)
_LIST_MARKS = re.compile(r"""\A\[['"]|['"],?\s+['"]|['"]\]\s*\Z|\\(?:[nt]|x\w\w|u\w{4})""")
_CAPITALS = re.compile(r"\b[A-Z][A-Z'-]{0,30}(?:(?:[,:.]| -)? [A-Z\d][A-Z\d'-]{0,30}\b){2,}")


def prose(text: str) -> str:
    """Drop markup, copyright notices, the headings of structured abstracts, links and formulas."""
    if text.rstrip().endswith(("']", '"]')):
        text = _PRINTED_LIST.sub(lambda found: _LIST_MARKS.sub(" ", found[0]).strip(), text)
    text = _XML_TAG.sub("\n", without_markup(text))
    text = _NOT_PROSE.sub(" ; ", _without_notices(text))
    return _HEADINGS.sub(" ", text)


def without_capitals(text: str) -> str:
    """Put passages in capitals, such as old titles, in lower case: they are not acronyms."""
    return _CAPITALS.sub(lambda found: found[0].lower() if _has_words(found[0]) else found[0], text)


def _has_words(capitals: str) -> bool:
    words = re.findall("[a-z]+", capitals.lower())
    return any(word in ("the", "of", "in") or (len(word) > 4 and word in tags()) for word in words)


def _without_notices(text: str) -> str:
    """Cut a notice near the end with all that follows, and any other to the end of its sentence."""
    kept, start = [], 0
    while notice := _NOTICE.search(text, start):
        kept.append(text[start : notice.start()])
        if len(text) - notice.start() < min(_LONGEST_NOTICE, notice.start()):
            return " ".join(kept)
        end = _NOTICE_END.search(text, notice.end(), notice.end() + _LONGEST_NOTICE)
        start = end.end() if end else notice.end()
    return " ".join([*kept, text[start:]])
