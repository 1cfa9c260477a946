"""`pfjit map`."""

import warnings
from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli.commands.records import _NOUNS, _years
from pfjit._cli.common import inputs, options, pictures, pruning
from pfjit._cli.common.command import SIMILARITIES, Command, tell
from pfjit._errors import InputError
from pfjit._mapping.choices import flag
from pfjit._mapping.folder import check_folder

# The names are the keywords of `pfjit.science_map`, which checks their values.
_choosing = options.together(
    click.option(
        "--kind",
        type=click.Choice(["auto", *_NOUNS]),
        default="auto",
        help="What to link; by default cocitation, or else terms or keywords.",
    ),
    click.option("--top", type=int, help="The number of nodes."),
    click.option("--min-frequency", type=int, help="The fewest records that must hold a node."),
    click.option(
        "--measure",
        metavar="NAME",
        help="The weight: cosine, jaccard, dice, association, inclusion, share or count.",
    ),
    click.option("--counting", metavar="[full|fractional]", help="As in `pfjit records`."),
    click.option("--min-count", type=int, help="The fewest times that a link's ends must meet."),
    click.option(
        "--years", metavar="FIRST-LAST", callback=_years, help="Use the records of these years."
    ),
    click.option("--slice-years", type=int, help="Take the top nodes of each span of this length."),
    click.option("--thesaurus", metavar="FILE", help="VOSviewer's list of labels to replace."),
    click.option("--keywords", metavar="[author|index|all]", help="Whose keywords to link."),
    click.option("--column", metavar="NAME", multiple=True, help="A column that holds the text."),
    click.option(
        "--vectors", metavar="FILE.npy", help="Map the documents, by a row of numbers for each."
    ),
    click.option("--metric", metavar="NAME", help="The distance of vectors; by default cosine."),
    click.option("-r", type=float, help="From 1 to inf, the default. A lower r keeps more links."),
    pruning._q_option("The most links in a path; by default any."),
    click.option(
        "--ties", metavar="[auto|keep|break]", help="Keep all links that tie, or a spanning forest."
    ),
    click.option(
        "--largest-component/--all-components",
        default=None,
        help="Keep only the largest connected part, or even the smallest.",
    ),
    click.option("--resolution", type=float, help="A greater one gives more clusters."),
    click.option("--max-clusters", type=int, help="By default 25."),
    click.option("--seed", type=click.IntRange(min=0), help="Of the clusters and the layout."),
    click.option("--labels", type=click.IntRange(min=0), help="How many nodes to label."),
    pictures.title,
)


def _reading(command: Any) -> Any:
    """Add the usual options for INPUT, but not those that read it as vectors: here it has texts."""
    command = options.reading(command)
    unwanted = "vectors", "metric", "label_column"
    command.__click_params__ = [p for p in command.__click_params__ if p.name not in unwanted]
    return command


@click.command("map", cls=Command)
@click.option(
    "-o", "--output", "folder", required=True, metavar="FOLDER", help="Where to save the map."
)
@_choosing
@_reading
@inputs.any_more
@options.running
def map(path: str, others: tuple[str, ...], folder: str, distances: bool, **keywords: Any) -> None:
    """Map a research field, with named clusters and the tables behind them.

    INPUT is bibliographic exports or documents, in files, folders or zip files, or else one
    network. What you leave out is chosen from the data, and printed with the flag that changes it.
    FOLDER gets map.png, map.html, map.gexf, nodes.csv, clusters.csv and settings.json, and with
    years also overlay.png, timeline.png, bursts.png and bursts.csv.
    """
    paths = [Path(name) for name in (path, *others)]
    if keywords["similarity"] and distances:
        raise InputError("weights are either similarities or distances; give only one of the flags")
    keywords["similarity"] = False if distances else SIMILARITIES.get(keywords["similarity"])
    keywords["column"] = list(keywords["column"]) or None
    _check_output(folder, paths)
    warnings.filterwarnings("ignore", r"dropped [\d,]+ duplicate")  # The summary says so.
    given = {name: value for name, value in keywords.items() if value is not None}
    found = pfjit.science_map(paths, **given)
    for line in found._choices.lines(flag):
        tell(line)
    saved = found.save(folder)
    tell(f"Saved in {folder}: {', '.join(file.name for file in saved)}.")


def _check_output(folder: str, paths: list[Path]) -> None:
    if folder in ("", "-"):
        raise InputError("a map is several files; name a folder for them, as in -o map")
    for path in paths:
        if path.is_dir() and Path(folder).resolve().is_relative_to(path.resolve()):
            raise InputError(
                f"{folder} lies within the input {path}, where the next run would read the map "
                "as data; choose a folder outside it"
            )
    check_folder(Path(folder))
