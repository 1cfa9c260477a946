"""A `cached_property` without a lock, as Python has from 3.12 on.

Python 3.11 holds one lock for all instances while it computes a value. A process that was forked
at that moment would wait for it for ever.
"""

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:
    import functools

    class cached_property(functools.cached_property):
        """Computes an attribute on first use, and keeps it in the instance."""

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self.attrname, self.func(instance))
