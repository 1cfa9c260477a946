"""A clock for time limits, on which a first run takes no longer than a later one."""

import time

_seconds_left_out = 0.0


def monotonic() -> float:
    """Return the time in seconds, less that spent compiling, loading or interpreting kernels."""
    return time.monotonic() - _seconds_left_out


def leave_out(seconds: float) -> None:
    """Put the clock back by time that has just been spent in one of those ways."""
    global _seconds_left_out
    _seconds_left_out += seconds
