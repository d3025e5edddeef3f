"""Unpacks the gazetteer on the other core, while a file is read or the planner starts to type."""

from functools import cache
from threading import Thread


@cache
def load_ahead() -> None:
    Thread(target=_load, daemon=True).start()


def _load() -> None:
    from model.places.gazetteer import postcodes, towns  # the window's start need not wait for these

    towns.names().keys.find("")
    postcodes.postcodes_like("0", frozenset())
