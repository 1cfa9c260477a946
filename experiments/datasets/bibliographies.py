"""A synthetic export of Web of Science, in plain text, with invented words and names.

It imitates what makes real exports slow to match: citations are skewed, most works are cited once,
three in five have a DOI, and a work is spelled in several ways, some of them irregular.
"""

from pathlib import Path

import numpy as np

_SYLLABLES = [c + v for c in "bdfgklmnprstvz" for v in "aeiou"]
_INITIALS = [a + b for a in "ABCDEFGHJKLMNPRSTWXYZ" for b in ("", "", "A", "J", "L", "M")]
_N_SURNAMES, _N_SOURCES, _N_WORDS = 100_000, 8_000, 20_000

# How a citation spells its work, and how often.
_SPELLINGS = {
    "usual": 0.80,
    "full stops": 0.05,
    "capitals": 0.02,
    "no doi": 0.03,
    "first name": 0.03,
    "doi list": 0.02,
    "anonymous": 0.04,
    "no year": 0.01,
}


def write_export(path: Path, n_records: int, n_references: int, seed: int = 0) -> None:
    """Write records that have this many references in all."""
    rng = np.random.default_rng(seed)
    surnames = [_word(number + 70).title() for number in range(_N_SURNAMES)]
    words = [_word(number) for number in rng.permutation(_N_WORDS).tolist()]
    sources = [" ".join(words[3 * i % _N_WORDS :][:3]).upper()[:20] for i in range(_N_SOURCES)]
    shares = rng.lognormal(0, 0.6, n_records)
    sizes = rng.multinomial(n_references, shares / shares.sum()).tolist()
    names, chances = list(_SPELLINGS), list(_SPELLINGS.values())
    with path.open("w", encoding="ascii") as file:
        file.write("FN Synthetic records\nVR 1.0\n")
        for number, size in enumerate(sizes):
            # The chance of the work of rank r falls as r to the power of -2/3.
            works = (1 + 1.2 * n_references ** (1 / 3) * rng.random(size)) ** 3
            spelled = zip(works.astype(int).tolist(), rng.choice(8, size, p=chances), strict=True)
            cited = [_reference(work, names[way], surnames, sources) for work, way in spelled]
            text = [words[i] for i in (_N_WORDS * rng.random(170) ** 4).astype(int).tolist()]
            people = [surnames[i] for i in rng.integers(_N_SURNAMES, size=1 + number % 6).tolist()]
            fields = {
                "PT": ["J"],
                "AU": [f"{name}, {name[2].upper()}" for name in people],
                "AF": [f"{name}, {name[2:].title()}" for name in people],
                "TI": [" ".join(text[:10])],
                "SO": [sources[number % 500]],
                "DT": ["Article"],
                "DE": ["; ".join(text[10:15])],
                "ID": ["; ".join(text[15:20]).upper()],
                "AB": [" ".join(text[20:]) + "."],
                "CR": sorted(cited),
                "NR": [str(size)],
                "TC": [str(number % 50)],
                "J9": [sources[number % 500]],
                "PY": [str(2000 + number % 25)],
                "VL": [str(1 + number % 90)],
                "BP": [str(1 + number % 997)],
                "DI": [f"10.5555/record.{number}"],
                "UT": [f"WOS:{number:015}"],
            }
            lines = (f"{tag} " + "\n   ".join(items) for tag, items in fields.items() if items)
            file.write("\n".join(lines) + "\nER\n\n")
        file.write("EF\n")


def _word(number: int) -> str:
    rest, last = divmod(number, len(_SYLLABLES))
    return (_word(rest - 1) if rest else "") + _SYLLABLES[last]


def _reference(work: int, spelling: str, surnames: list[str], sources: list[str]) -> str:
    mixed = work * 0x9E3779B97F4A7C15 % 2**64 >> 8  # The work's parts follow from its number.
    surname = surnames[int(len(surnames) * (mixed % 99_991 / 99_991) ** 3)]
    initials, year = _INITIALS[mixed % 1009 % len(_INITIALS)], 2024 - mixed % 31
    source = sources[int(len(sources) * (mixed % 7919 / 7919) ** 2)]
    place = f", V{1 + mixed % 199}" * (mixed % 13 > 1) + f", P{1 + mixed % 2999}" * (mixed % 11 > 1)
    doi = f"10.{1000 + mixed % 89}/j.{source[:4].lower()}.{year}.{work}" * (mixed % 5 < 3)
    author = f"{surname} {initials}"
    if spelling == "full stops":
        author, source = f"{surname} {'.'.join(initials)}.", source.title()
    elif spelling == "capitals":
        author = author.upper()
    elif spelling == "first name":
        author = f"{surname} {initials[0]}{surname[1:].lower()}"
    elif spelling == "anonymous":
        author = "[Anonymous]"
    elif spelling == "no year":
        return f"{author}, {source}"
    elif spelling == "no doi":
        doi = ""
    elif spelling == "doi list" and doi:
        doi = f"[{doi}, DOI {doi.upper()}]"
    return f"{author}, {year}, {source}{place}" + f", DOI {doi}" * bool(doi)
