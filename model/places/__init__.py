"""Finds towns and postcodes offline. The data is read on first use; docs/places.md tells the rules."""

from importlib import import_module
from typing import TYPE_CHECKING

from model.places.gazetteer.areas import country_code
from model.places.gazetteer.globe import far_from_others
from model.places.gazetteer.nearby import nearest_town, towns_in_view
from model.places.gazetteer.towns import Place

CREDIT = "Places: GeoNames (CC BY 4.0)."

__all__ = [
    "CREDIT",
    "Match",
    "Place",
    "Query",
    "complete",
    "country_code",
    "far_from_others",
    "locate",
    "nearest_town",
    "thin",
    "towns_in_view",
]

if TYPE_CHECKING:
    from model.places.matching.completion import complete
    from model.places.matching.evidence import Query
    from model.places.matching.locating import Match, locate
    from model.places.thinning import thin
else:
    # The map imports this package as the window opens, and needs none of these.
    _ON_DEMAND = {
        "Query": "matching.evidence",
        "Match": "matching.locating",
        "locate": "matching.locating",
        "complete": "matching.completion",
        "thin": "thinning",
    }

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
