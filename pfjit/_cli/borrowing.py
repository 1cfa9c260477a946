"""Lets a command take options from another, so that they are spelled and explained only once."""

import click


def borrowed(command: click.Command, *names: str) -> list[click.Parameter]:
    """Return the named options of a command, to be given to another as `params`."""
    return [option for option in command.params if option.name in names]
