from pathlib import Path

import pytest
from click.testing import CliRunner

from pfjit._cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command line in a folder that holds triangle.csv."""
    monkeypatch.chdir(tmp_path)
    Path("triangle.csv").write_text("source,target,weight\na,b,3\nb,c,4\na,c,6\n")
    return lambda line: CliRunner().invoke(main, line, catch_exceptions=False)
