"""The reference pages name all that is public."""

import inspect
import re
from pathlib import Path

import click

import pfjit
from pfjit._cli import main
from pfjit._cli.common import options, pictures, pruning

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def commands(group, prefix="pfjit"):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", command


def test_every_public_name_has_one_row_with_its_true_arguments():
    rows = re.findall(r"^\| `(\w+)(?:\((.*?)\))?` \|", page("api.md"), re.MULTILINE)
    assert sorted(name for name, _ in rows) == pfjit.__all__
    for name, arguments in rows:
        if listed := re.findall(r"(?:^|, )(\w+)", arguments):
            true = list(inspect.signature(getattr(pfjit, name)).parameters)
            assert listed == true[: len(listed)], name


def test_every_command_has_one_row_with_its_true_flags():
    rows = re.findall(r"^\| `(pfjit(?: [a-z]+)+)(.*?)` \|", page("command-line.md"), re.MULTILINE)
    known = dict(commands(main))
    assert sorted(name for name, _ in rows) == sorted(known)
    for name, usage in rows:
        flags = {flag for option in known[name].params for flag in option.opts}
        assert set(re.findall(r"-[-a-z]+", usage)) <= flags, name


def test_every_shared_flag_is_named():
    def command():
        pass

    for add in options.reading, options.writing, options.running, pictures.of_network, pruning.rule:
        add(command)
    flags = [each.opts[0] for each in click.command(command).params if each.opts[0][0] == "-"]
    assert set(flags) - set(re.findall(r"`(-[-a-z]+)", page("command-line.md"))) == set()
