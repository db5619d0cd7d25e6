"""Judges amateur-radio contests. The names in `__all__` are the whole Python API; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from radiojudge.api import Results, judge
    from radiojudge.judging.answers import Answer, check
    from radiojudge.texts import InputError, Message

__all__ = ["Answer", "InputError", "Message", "Results", "check", "judge"]
_HOMES = {"Answer": "judging.answers", "check": "judging.answers", "InputError": "texts", "Message": "texts"}


def __getattr__(name: str) -> object:
    # On first use, so that `radiojudge --help` need not wait for the engine to load.
    if name not in __all__:
        raise AttributeError(f"module 'radiojudge' has no attribute {name!r}")
    return getattr(import_module(f"radiojudge.{_HOMES.get(name, 'api')}"), name)
