"""Settings of the process that suit a command which works hard for seconds and then ends."""

import gc
import os
import sys


def tune_for_one_run() -> None:
    """Call it before Polars is imported. Together these save about a fifth of a large run."""
    # By default Polars's allocator hands memory back at once, and each stage pays to get it again.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:3000,narenas:1")
    # A run makes many small objects and next to no cycles.
    gc.disable()
    # A thread that returns from Polars should not wait long for one that is busy in Python.
    sys.setswitchinterval(0.0002)
