"""`pfjit compile`."""

import click

from pfjit._cli.common.command import Command, tell


@click.command(cls=Command)
def compile() -> None:
    """Compile every kernel now, so that no later command has to.

    This takes a few minutes, and is meant for container images and clusters. Kernels are compiled
    for this machine's kind of processor, and kept in NUMBA_CACHE_DIR if that is set.
    """
    from pfjit._cli.common.sample_work import KINDS_OF_WORK
    from pfjit._jit import cache, interpreter, notice

    folder = cache.root()
    if folder is None:
        raise click.ClickException(
            "the kernels could not be kept; set NUMBA_CACHE_DIR to a folder that can be written"
        )
    notice.has_announced = True
    was_enabled, interpreter.is_enabled = interpreter.is_enabled, False
    try:
        for number, (name, work) in enumerate(KINDS_OF_WORK.items(), 1):
            tell(f"Compiling for {name} ({number} of {len(KINDS_OF_WORK)}).")
            work()
    finally:
        interpreter.is_enabled = was_enabled
    tell(f"The kernels are in {folder}.")
