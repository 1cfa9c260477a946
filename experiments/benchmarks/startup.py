"""What a new process waits for before its first answer."""

import pfjit

_TRIANGLE = "pfjit.Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 6])"
_CALLS = {
    "pfnet": f"pfjit.pfnet({_TRIANGLE})",
    "heavy_paths": f"pfjit.heavy_paths({_TRIANGLE}, 2)",
}


def timeraw_import() -> str:
    """Import pfjit, which leaves Numba for later."""
    return "import pfjit"


class FirstCall:
    """The import and the first call, with and without compiled kernels on disk."""

    params = [list(_CALLS)]
    param_names = ["function"]
    timeout = 600
    rounds = 1
    repeat = (1, 5, 10.0)
    warmup_time = 0

    def setup(self, function: str) -> None:
        """Fill the kernel cache."""
        exec(_CALLS[function], {"pfjit": pfjit})

    def timeraw_cached(self, function: str) -> str:
        return f"import pfjit; {_CALLS[function]}"

    def timeraw_compiling(self, function: str) -> tuple[str, str]:
        # asv removes its working directory afterwards.
        empty_cache = (
            "import os, tempfile; os.environ['NUMBA_CACHE_DIR'] = tempfile.mkdtemp(dir='.')"
        )
        return self.timeraw_cached(function), empty_cache
