"""The `pfjit` command: one thin module for each subcommand.

No module here imports NumPy or Numba before its command runs, so that `--help` is quick.
"""

import click

from pfjit import __version__
from pfjit._cli.convert import convert
from pfjit._cli.demo import demo
from pfjit._cli.info import info
from pfjit._cli.paths import paths
from pfjit._cli.prune import prune
from pfjit._cli.text import text


@click.group(
    commands=[prune, paths, text, info, convert, demo],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="pfjit")
def main() -> None:
    """Find what matters in a weighted network."""
