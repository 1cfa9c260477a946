import numba
import pytest


@pytest.fixture(params=["python", "njit"])
def called_from(request):
    """Runs a user's function as it is, or compiled."""
    return _compiled if request.param == "njit" else lambda function: function


_COMPILED = {}


def _compiled(function):
    return _COMPILED.setdefault(function, numba.njit(function))
