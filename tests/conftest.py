import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data_folder():
    """The real data sets, which are not part of the repository."""
    folder = os.environ.get("PFJIT_DATA")
    if not folder:
        pytest.skip("PFJIT_DATA does not name a folder with the real data sets")
    return Path(folder)
