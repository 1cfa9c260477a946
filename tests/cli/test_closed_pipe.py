import os
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from pfjit._cli import main


@pytest.mark.parametrize("redirects", [[redirect_stdout], [redirect_stdout, redirect_stderr]])
@pytest.mark.parametrize("command", ["prune", "sweep"])
def test_a_picture_is_saved_though_the_reader_has_closed_the_pipe(run, command, redirects):
    reading, writing = os.pipe()
    os.close(reading)
    with ExitStack() as stack:
        for redirect in redirects:
            stack.enter_context(redirect(stack.enter_context(os.fdopen(os.dup(writing), "w"))))
        os.close(writing)
        with pytest.raises(SystemExit) as ending:
            main([command, "triangle.csv", "--plot", "map.png"])
    assert ending.value.code == 1
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")
