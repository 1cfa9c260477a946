"""Tells what the columns of a table hold, and which database wrote it, by their names."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pfjit._network.inference.column_roles import end_columns

# In lower case and without punctuation. Where a table has several, the earlier counts first.
_NAMES = {
    "id": "eid utuniquewosid utuniqueid lensid publicationid openalexid paperid id workid pmid "
    "pubmedid key accessionnumber",
    "doi": "doi externalidsdoi idsdoi itemdoi doilink doiurl",
    "title": "title articletitle documenttitle itemtitle papertitle primarytitle displayname",
    "abstract": "abstract abstractnote abstractinvertedindex abstracttext notesabstract",
    "year": "year publicationyear pubyear publishedyear publicationdate datepublished issued date "
    "coverdate earlyaccessdate",
    "source": "sourcetitle sourcetitleanthologytitle primarylocationsourcedisplayname "
    "hostvenuedisplayname sourcedisplayname publicationtitle journal journaltitle journalname "
    "journalbook containertitle venue publicationname secondarytitle anthologytitle publication "
    "booktitle source",
    "citations": "citations citedby citedbycount timescited timescitedwoscore citingworkscount "
    "citationcount articlecitationcount isreferencedbycount cites",
    "authors": "authors author authornames authorshipsauthordisplayname authorships "
    "authorfullnames authorshipsrawauthorname",
    "keywords": "keywords authorkeywords keywordsdisplayname authkeywords manualtags",
    "index_keywords": "indexkeywords keywordsplus meshterms meshdescriptorname mesh ieeeterms "
    "inspeccontrolledterms emtreemedicalindextermsmajorfocus emtreemedicalindexterms subjects "
    "automatictags conceptsdisplayname concepts fieldsofstudy",
    "references": "references citedreferences referencedworks reference",
    "volume": "volume bibliovolume journalvolume",
    "page": "page pagestart startpage firstpage bibliofirstpage pages pagination journalpages",
    "source_abbreviation": "sourceabbreviation abbreviatedsourcetitle journalabbreviation "
    "journalisoabbreviation shortcontainertitle",
}
# Web of Science's, which bibliometrix gives to the records of every database.
_TAGS = {
    **{"id": "UT", "doi": "DI", "title": "TI", "abstract": "AB", "year": "PY EY EA"},
    **{"source": "SO", "citations": "TC", "authors": "AU AF", "keywords": "DE", "volume": "VL"},
    **{"index_keywords": "ID", "references": "CR", "page": "BP", "source_abbreviation": "J9 JI"},
}
# Names that only one database uses.
_MARKS = {
    "scopus": "eid authorsid pagestart",
    "wos": "utuniquewosid utuniqueid timescitedwoscore",
    "lens": "lensid",
    "dimensions": "dimensionsurl pubyear",
    "openalex": "referencedworks authorships authorshipsauthordisplayname abstractinvertedindex "
    "idsopenalex",
}
_CONTENT = {"title", "abstract", "authors", "keywords", "index_keywords", "references"}
_OF_LINKS = {"target", "to", "weight", "cited", "citing", "nodes", "links", "edges"}


@dataclass(frozen=True)
class Layout:
    """A table's format, and the places of the columns that hold each field."""

    format: str
    names: Sequence[Hashable]
    places: dict[str, list[int]]

    @property
    def has_content(self) -> bool:
        """Whether any network could be made of the table."""
        return not _CONTENT.isdisjoint(self.places)

    @property
    def may_be_records(self) -> bool:
        """Whether to read the table as records, when that is what the caller asks for."""
        return self.has_content and len(self.places) > 1

    @property
    def is_export(self) -> bool:
        """Whether the table lists publications beyond doubt, and so is no list of links."""
        names = set(map(bare, self.names))
        if (
            "title" not in self.places
            or names & _OF_LINKS
            or end_columns(list(map(str, self.names)))
        ):
            return False
        if self.format != "table" or "abstract" in self.places:
            return len(self.places) >= 3
        # A row with one author or one reference links it to a publication.
        return len(self.places) >= 5 and bool(names & {"authors", "keywords", "references"})

    def wanted(self) -> list[int]:
        """Return the places of all the columns that hold a field."""
        return sorted({place for places in self.places.values() for place in places})


def layout_of(names: Sequence[Hashable]) -> Layout:
    """Return what some columns hold."""
    tags = [str(name).upper() for name in names]
    if len(places := _places(tags, _TAGS)) - ("ID" in tags) > 1:
        return Layout("wos", names, places)
    bare_names = list(map(bare, names))
    marked = (name for name, marks in _MARKS.items() if set(marks.split()) & set(bare_names))
    format = next(marked, "table")
    if format == "scopus":  # Its column "Source" names the database.
        bare_names = ["" if name == "source" else name for name in bare_names]
    return Layout(format, names, _places(bare_names, _NAMES))


@lru_cache(maxsize=2**10)
def is_known(name: str) -> bool:
    """Tell whether a column of this name can hold a field."""
    return bool(_places([name.upper()], _TAGS) or _places([bare(name)], _NAMES))


def bare(name: Hashable) -> str:
    """Return a column's name without regard to case and punctuation."""
    return re.sub(r"[\W_]+", "", str(name).lower())


def _places(names: list[str], known: dict[str, str]) -> dict[str, list[int]]:
    found = {
        field: [names.index(name) for name in spellings.split() if name in names]
        for field, spellings in known.items()
    }
    return {field: places for field, places in found.items() if places}
