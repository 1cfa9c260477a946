"""`pfjit stability`, with a subcommand for each thing that can be resampled."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import pfjit
from pfjit._cli import options, pictures
from pfjit._cli.borrowing import borrowed
from pfjit._cli.command import Command, describe_weights, tell
from pfjit._cli.output import Output
from pfjit._cli.prune import prune
from pfjit._cli.text import text
from pfjit._errors import counted

_STEADY = 0.9
_PICTURE_OPTIONS = ("plot", *(name for name in pictures.STYLE if name != "seed"))
_RATERS_OPTIONS = (
    *("r", "q", "rtol", "resamples", "seed", "min_stability", "statistic", "output"),
    *("output_format", "output_layout", "workers", "progress", "client", *_PICTURE_OPTIONS),
)

_resampling = [
    *borrowed(prune, "r", "q", "rtol"),
    click.Option(["--resamples"], default=200, show_default=True, help="How many to prune."),
    click.Option(["--seed"], default=0, show_default=True, help="Of the draws and the layout."),
    click.Option(["--min-stability"], default=0.0, help="Leave out links with a lower share."),
    *borrowed(text, *_PICTURE_OPTIONS),
]
_reading_documents = [
    option for option in text.params if option.name not in ("plot", *pictures.STYLE)
]


@click.group()
def stability() -> None:
    """Give each link's share of the PFnets of resampled data.

    A resample draws as many documents, baskets or raters as there are, with replacement. The result
    has the links of any of the PFnets, with the columns stability and in_pfnet.
    """


@stability.command(cls=Command, params=[*_resampling, *_reading_documents])
@options.cluster
def documents(paths: tuple[Path, ...], stem: str | None, **keywords: Any) -> None:
    """Resample documents, which are read as by `pfjit text`."""
    _run("documents", lambda: paths, stem=False if stem is None else stem, **keywords)


@stability.command(cls=Command, params=[*_resampling])
@click.argument("path", metavar="TABLE", type=Path)
@click.option("--basket", default="basket", metavar="COLUMN", help="The column of baskets.")
@click.option("--item", default="item", metavar="COLUMN", help="The column of items.")
@click.option(
    "--measure",
    default="share",
    metavar="[share|count|dice|jaccard|cosine|association]",
    help="The weight; by default the share of baskets that hold both items.",
)
@click.option("--min-frequency", default=1, help="The fewest baskets that an item must be in.")
@click.option("--top-items", type=int, help="Keep this many items, the most frequent.")
@click.option("--min-count", default=1, help="The fewest baskets that two items must share.")
@click.option("--min-weight", default=0.0, help="The least weight of a link.")
@click.option("--top-links", type=int, help="Keep this many links, the heaviest.")
@click.option("--encoding", metavar="NAME", help="The text encoding of TABLE.")
@options.writing
@options.running
@options.cluster
def baskets(path: Path, basket: str, item: str, encoding: str | None, **keywords: Any) -> None:
    """Resample baskets, from a CSV or TSV table with a row for each item."""
    from pfjit._construct.baskets import read_baskets

    _run("baskets", lambda: read_baskets(path, basket, item, encoding), **keywords)


@stability.command(cls=Command, params=[*_resampling])
@click.option("--statistic", default="mean", metavar="[mean|median]", help="By default the mean.")
@options.writing
@options.reading
@click.argument("others", metavar="INPUT...", nargs=-1, required=True)
@options.running
@options.cluster
def raters(path: str, others: tuple[str, ...], **reading: Any) -> None:
    """Resample raters, each of whom has a file of proximities."""
    keywords = {name: reading.pop(name) for name in _RATERS_OPTIONS}
    files = [path, *others]

    def read() -> Any:
        networks = [options.read_input(file, **reading) for file in files]
        # Messages can then name the file.
        return (
            dict(zip(files, networks, strict=True)) if len(set(files)) == len(files) else networks
        )

    _run("raters", read, **keywords)


def _run(
    unit: Any,
    read: Callable[[], Any],
    seed: int,
    output: str | None,
    output_format: str | None,
    output_layout: str | None,
    **keywords: Any,
) -> None:
    destination = Output(output, output_format, output_layout)
    picture = pictures.Picture.take(keywords)
    found = pfjit.stability(read(), unit=unit, seed=seed, **keywords)
    resamples = f"{counted(keywords['resamples'], 'resample')} of {found.attributes[unit]:,} {unit}"
    shares, in_pfnet = found.link_attributes["stability"], found.link_attributes["in_pfnet"]
    tell(
        f"{counted(found.n_links, 'link')} from {resamples}: {in_pfnet.sum():,} in the PFnet of "
        f"all the {unit}, and {(shares >= _STEADY).sum():,} in at least {_STEADY:.0%} of the "
        f"resampled ones.\nWeights were read as {describe_weights(found.similarity)}."
    )
    destination.write(found)
    if picture:
        picture.style.update({"width": "stability", "seed": seed} | picture.style)
        picture.save(found, f"Links in the PFnets of {resamples}")
