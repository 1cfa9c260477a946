import pytest

import pfjit
from experiments.datasets.sci2 import write_stand_in


@pytest.fixture(scope="session")
def planted_export(tmp_path_factory):
    """A synthetic export with five planted topics."""
    path = tmp_path_factory.mktemp("export") / "savedrecs.txt"
    write_stand_in(path)
    return path


@pytest.fixture(scope="session")
def planted_records(planted_export):
    return pfjit.read_records(planted_export)


@pytest.fixture(scope="session")
def planted_map(planted_export):
    return pfjit.science_map(planted_export)
