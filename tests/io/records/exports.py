"""Two invented publications, as each database would export them."""

import json
from pathlib import Path

WOS = """\
FN Synthetic Export
VR 1.0
PT J
AU Ash, A
   Öak, B
TI Acorns and
   squirrels
SO TREE LETTERS
DE acorn; seed
   dispersal
AB Squirrels bury
   acorns.
CR Elm C, 1990, BARK, V1, P2, DOI 10.5555/(SICI)1>3.0.CO;2-X
   [Anonymous], 1991, LEAF
TC 7
J9 TREE LETT
PY 2001
VL 3
BP 10
DI 10.5555/ACORN
UT WOS:001
ER

PT J
AU [Anonymous]
TI "Moss" on stones
CR [Anonymous], 1991, LEAF
EA JAN 2002
DI ARTN 026112
UT WOS:002
ER

EF
"""
WOS_REFERENCES = [
    "Elm C, 1990, BARK, V1, P2, DOI 10.5555/(SICI)1>3.0.CO;2-X",
    "[Anonymous], 1991, LEAF",
]
WOS_TAB = (
    "PT\tAU\tTI\tSO\tDE\tID\tAB\tCR\tTC\tPY\tVL\tBP\tDI\tUT\tPM\n"
    "J\tAsh, A; Öak, B\tAcorns and squirrels\tTREE LETTERS\tacorn; seed dispersal\t\t"
    f"Squirrels bury acorns.\t{'; '.join(WOS_REFERENCES)}\t7\t2001\t3\t10\t10.5555/ACORN\t"
    "WOS:001\t\t\n"
    'J\t[Anonymous]\t"Moss" on stones\t\t\t\t\t\t\t2002\t\t\t\tWOS:002\n'
)
SCOPUS = """\
Authors,Title,Year,Source title,Volume,Page start,Cited by,DOI,Abstract,Author Keywords,\
References,Source,EID
"Ash A., Öak B.",Acorns and squirrels,2001,Tree Letters,3,10,7,10.5555/ACORN,\
Squirrels bury acorns.,acorn; seed dispersal,"Elm C.; Fir D., Bark, 1, (1990); Leaf, (1991)",\
Scopus,2-s2.0-1
[No author name available],\"\"\"Moss"" on stones",2002,,,,,,[No abstract available],,,Scopus,\
2-s2.0-2
"""
LENS = """\
Lens ID,Title,Publication Year,Source Title,Author/s,Abstract,Volume,Start Page,Keywords,\
MeSH Terms,DOI,References
000-000-000-000-001,Acorns and squirrels,2001,Tree Letters,Ann Ash; Bo Öak,Squirrels bury acorns.,\
3,10,acorn; seed dispersal,Quercus/growth; Seeds,10.5555/acorn,\
000-000-000-000-002; 000-000-000-000-00X
000-000-000-000-002,\"\"\"Moss"" on stones",2002,,,,,,,,,
"""
DIMENSIONS = """\
"About the data: invented, title and all",,,,,,,,,,
Publication ID,DOI,Title,Abstract,Source title,PubYear,Volume,Pagination,Authors,Keywords,\
Cited references
pub.1,10.5555/acorn,Acorns and squirrels,Squirrels bury acorns.,Tree Letters,2001,3,10-19,\
"Ash, Ann; Öak, Bo",acorn; seed dispersal,\
"[Elm, Cy D.; Fir, Di]|[ur.1; ur.2]|Bark|1990|1|4|2-9|10.5555/bark|pub.8|5;\
[]|[]|Leaf|1991|||||pub.9|0"
pub.2,,\"\"\"Moss"" on stones",,,2002,,,,,
"""
OPENALEX_CSV = """\
id,doi,display_name,publication_year,primary_location.source.display_name,biblio.volume,\
biblio.first_page,abstract,authorships.author.display_name,keywords.display_name,referenced_works
https://openalex.org/W1,https://doi.org/10.5555/acorn,Acorns and squirrels,2001,Tree Letters,3,10,\
Squirrels bury acorns.,Ann Ash|Bo Öak,acorn|seed dispersal,\
https://openalex.org/W2|https://openalex.org/W9
https://openalex.org/W2,,\"\"\"Moss"" on stones",2002,,,,,,,
"""
WORKS = [
    {
        "id": "https://openalex.org/W1",
        "doi": "https://doi.org/10.5555/acorn",
        "title": "Acorns and squirrels",
        "publication_year": 2001,
        "primary_location": {"source": {"display_name": "Tree Letters"}},
        "biblio": {"volume": "3", "first_page": "10"},
        "abstract_inverted_index": {"acorns.": [2], "Squirrels": [0], "bury": [1]},
        "authorships": [{"author": {"display_name": name}} for name in ("Ann Ash", "Bo Öak")],
        "keywords": [{"display_name": "acorn"}, {"display_name": "seed dispersal"}],
        "referenced_works": ["https://openalex.org/W2", "https://openalex.org/W9"],
    },
    {
        "id": "https://openalex.org/W2",
        "title": '"Moss" on stones',
        "publication_year": 2002,
        "primary_location": None,
        "abstract_inverted_index": None,
    },
]
RIS = """\
1.
TY  - JOUR
A1  - Ash, A.
A1  - Öak, B.
T1  - Acorns and
squirrels
JF  - Tree Letters
Y1  - 2001//
VL  - 3
SP  - 10-19
KW  - acorn
seed dispersal
N2  - Squirrels bury acorns.
UR  - https://doi.org/10.5555/ACORN
N1  - Cited By :7
N1  - References: Elm, C., (1990) Bark, 1, p. 2;
(1991) Leaf
ER  -

2.
TY  - JOUR
TI  - "Moss" on stones
PY  - 2002
ER  -
"""
BIBTEX = r"""% Invented, by nobody@example.org
@string{tl = "Tree"}
@ARTICLE {Ash 2001,
  Author = {Ash, A. and {\"O}ak, B. and others},
  title = {{A}corns and
     \emph{squirrels}},
  journal = tl # { Letters}, year = 2001, volume = "3", pages = {10--19},
  funding_text 1={a}, funding_text 1={b},
  doi = {10.5555/ACORN},
  abstract = {Squirrels bury acorns.},
  keywords = {acorn, seed dispersal},
  Cited-References = {Elm C, 1990, BARK, V1, P2, DOI 10.5555/(SICI)1>3.0.CO;2-X.
   {[}Anonymous], 1991, LEAF.},
}
@comment{not an entry}
@misc(moss, title = "{"}Moss{"} on stones", date = {2002-05-01})
"""
MEDLINE = """
PMID- 1
DP  - 2001 Jan
TI  - Acorns and
      squirrels
VI  - 3
PG  - 10-9
LID - S1 [pii]
LID - 10.5555/ACORN [doi]
AB  - Squirrels bury acorns.
AU  - Ash A
AU  - Öak B
JT  - Tree letters
MH  - *Quercus/growth & development/*physiology
MH  - Quercus/genetics
MH  - Sciuridae, Tree
OT  - *acorn
OT  - seed dispersal

PMID- 2
DP  - 2002
TI  - "Moss" on stones
"""
ZOTERO = """\
Key;Publication Year;Author;Title;Publication Title;DOI;Abstract Note;Pages;Volume;Manual Tags
AB12;2001;"Ash, Ann; Öak, Bo";Acorns and squirrels;Tree Letters;10.5555/acorn;\
Squirrels bury acorns.;10\u201319;3;"acorn; seed dispersal"
CD34;2002;;\"\"\"Moss"" on stones";;;;;;
"""

# Each export with its format.
EXPORTS = {
    "wos": (WOS, "wos"),
    "wos-tab": (WOS_TAB, "wos"),
    "scopus": (SCOPUS, "scopus"),
    "lens": (LENS, "lens"),
    "dimensions": (DIMENSIONS, "dimensions"),
    "openalex-csv": (OPENALEX_CSV, "openalex"),
    "openalex-lines": ("\n".join(map(json.dumps, WORKS)), "openalex"),
    "openalex-list": (json.dumps(WORKS), "openalex"),
    "openalex-page": (json.dumps({"meta": {}, "results": WORKS}, indent=1), "openalex"),
    "ris": (RIS, "ris"),
    "bibtex": (BIBTEX, "bibtex"),
    "medline": (MEDLINE, "medline"),
    "zotero": (ZOTERO, "table"),
}


def saved(text, name="export.txt", encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path
