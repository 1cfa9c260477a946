"""Loads a package's public names on first use, so that nobody waits for Numba without need."""

from collections.abc import Callable, Mapping
from importlib import import_module

from pfjit._jit import fork


def exports(
    package: str, names_by_module: Mapping[str, list[str]]
) -> tuple[list[str], Callable[[str], object]]:
    """Return a package's `__all__` and `__getattr__`. The modules are named from `pfjit` on."""
    homes = {name: module for module, names in names_by_module.items() for name in names}

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        with fork.loading:
            module = import_module(f"pfjit.{homes[name]}")
        return module if homes[name] == name else getattr(module, name)

    return sorted(homes), load
