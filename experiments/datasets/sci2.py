"""The Sci2 Tool's sample export, and a synthetic stand-in for it with planted topics."""

import os
from contextlib import suppress
from pathlib import Path

import numpy as np

from experiments.datasets.sources import SOURCES, UnavailableError, cache_folder, fetch

# Each topic has its own terms, authors, cited works and best years.
TOPICS = {
    "Oak": ["coral reef", "ocean acidification", "fish larva", "sea urchin", "tidal lagoon"],
    "Elm": ["solar cell", "thin film", "band gap", "silicon wafer", "charge carrier"],
    "Ash": ["honey bee", "pollen grain", "wild flower", "nectar guide", "queen pheromone"],
    "Fir": ["glacier retreat", "ice core", "snow cover", "melt water", "rock avalanche"],
    "Yew": ["speech recognition", "vowel sound", "hearing aid", "tonal language", "vocal tract"],
}
_WORKS_PER_TOPIC = 16


def sample(scratch: str | Path, download: bool) -> tuple[Path, str]:
    """Return the sample and a title for it, or else a stand-in that is written to `scratch`."""
    source, title = SOURCES["FourNetSciResearchers.isi"], "Four researchers in network science"
    folder = os.environ.get("PFJIT_DATA")
    if found := sorted(Path(folder or cache_folder() / "raw").rglob(source.name)):
        return found[0], title
    if download:
        with suppress(UnavailableError):
            return fetch(source), title
    write_stand_in(path := Path(scratch, "synthetic.txt"))
    return path, "Synthetic stand-in: invented papers"


def write_stand_in(path: Path, n_records: int = 150, seed: int = 0) -> None:
    """Write invented records in the plain text of Web of Science."""
    rng, names = np.random.default_rng(seed), list(TOPICS)
    chances = 1 / np.arange(2, _WORKS_PER_TOPIC + 2)
    chances /= chances.sum()
    lines = ["FN Synthetic records", "VR 1.0"]
    for number in range(n_records):
        topic = number % len(names)
        name, (main, *others) = names[topic], TOPICS[names[topic]]
        one, two, three = rng.choice(others, 3, replace=False)
        cited = [(name, work) for work in rng.choice(_WORKS_PER_TOPIC, 6, False, chances)]
        if rng.random() < 0.3:
            cited.append((names[topic - 1], rng.integers(3)))
        fields = {
            "PT": ["J"],
            "AU": [f"{name}, {initial}" for initial in rng.choice(list("ABCDEFG"), 3, False)],
            "TI": [f"On the {main} and the {one}"],
            "SO": ["INVENTED LETTERS"],
            "DE": [f"{main}; {two}"],
            "AB": [f"In this study we compare the {two} with the {three}. The results are new."],
            "CR": [f"{who} A, {1984 + work}, J TREES, V{1 + work}, P1" for who, work in cited],
            "PY": [str(2000 + 3 * topic + rng.integers(6))],
            "UT": [f"WOS:{number:015}"],
        }
        lines += [f"{tag} " + "\n   ".join(items) for tag, items in fields.items()] + ["ER", ""]
    path.write_text("\n".join([*lines, "EF", ""]), encoding="ascii")
