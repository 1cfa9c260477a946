"""`pfjit text`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pfjit
from pfjit._cli import options, pictures
from pfjit._cli.command import Command, tell
from pfjit._cli.output import Output
from pfjit._errors import counted

if TYPE_CHECKING:
    from pfjit import Network


# The names are the keywords of `pfjit.text_network`, which checks their values.
@click.command(cls=Command)
@click.argument("paths", metavar="DOCUMENTS...", nargs=-1, required=True, type=Path)
@click.option(
    "--measure",
    default="share",
    metavar="[share|count|dice|jaccard|cosine|association]",
    help="The weight; by default the share of documents that hold both words.",
)
@click.option(
    "--scope",
    default="document",
    metavar="[document|sentence|window]",
    help="Where two words must meet.",
)
@click.option("--window", type=int, help="The words in a window; by default 5.")
@click.option(
    "--stop-words",
    default="english",
    metavar="[english|none|FILE]",
    help="The words to leave out; by default english.",
)
@click.option("--extra-stop-words", metavar="FILE", help="More words to leave out.")
@click.option("--stem", metavar="LANGUAGE", help="Join words with the same stem, as in english.")
@click.option("--min-frequency", default=1, help="The fewest documents that a term must be in.")
@click.option("--top-terms", type=int, help="Keep this many terms, the most frequent.")
@click.option("--min-count", default=1, help="The fewest times that two terms must meet.")
@click.option("--min-weight", default=0.0, help="The least weight of a link.")
@click.option("--top-links", type=int, help="Keep this many links, the heaviest.")
@options.writing
@pictures.of_network
@click.option(
    "--format",
    metavar="[lines|whole|csv|jsonl|medline]",
    help="The format of DOCUMENTS, if their names do not tell.",
)
@click.option("--column", multiple=True, metavar="NAME", help="Where the text is; may be repeated.")
@click.option("--encoding", metavar="NAME", help="The text encoding of DOCUMENTS.")
@options.running
def text(
    paths: tuple[Path, ...],
    stem: str | None,
    output: str | None,
    output_format: str | None,
    output_layout: str | None,
    **keywords: Any,
) -> None:
    """Link the words that occur together in documents.

    DOCUMENTS are folders with a document in each file, text files with one on each line, CSV or
    JSON Lines files, or PubMed exports.
    """
    destination = Output(output, output_format, output_layout)
    picture = pictures.Picture.take(keywords)
    network = pfjit.text_network(paths, stem=False if stem is None else stem, **keywords)
    tell(summarise(network, keywords["measure"], keywords["scope"]))
    destination.write(network)
    if picture:
        picture.save(network, ", ".join(path.name for path in paths[:3]))


def summarise(network: "Network", measure: str, scope: str) -> str:
    """Say what was read, and what the weights are."""
    return (
        f"Found {counted(network.n_links, 'link')} among {counted(network.n_nodes, 'term')} "
        f"in {counted(network.attributes['documents'], 'document')}.\n"
        f"Weights are similarities ({measure}, by {scope}); if you save them in a table, "
        "read it with --similarity."
    )
