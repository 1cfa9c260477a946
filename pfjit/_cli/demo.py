"""`pfjit demo`."""

import click

import pfjit
from pfjit._cli.command import Command, tell
from pfjit._cli.prune import summarise
from pfjit._viz import check_picture_path, save_before_after


@click.command(cls=Command)
@click.option(
    "-o",
    "--output",
    "--plot",
    default="pfjit-demo.png",
    show_default=True,
    metavar="FILE",
    help="Where to save the picture.",
)
def demo(output: str) -> None:
    """Prune the characters of Les Misérables, and picture them before and after.

    The network, which NetworkX ships, is Donald Knuth's count of the chapters that two characters
    share.
    """
    import networkx as nx

    check_picture_path(output)
    novel = pfjit.Network.from_networkx(nx.les_miserables_graph(), similarity=True)
    pruned = pfjit.pfnet(novel)
    tell(summarise(novel, pruned))
    titles = (
        f"Les Misérables: {novel.n_links} links",
        f"{pruned._describe_parameters()}: {pruned.n_links} links",
    )
    save_before_after(novel, pruned, output, titles)
    tell(f"The picture is in {output}.")
