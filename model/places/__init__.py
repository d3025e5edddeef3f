"""Finds towns and postcodes offline. The data is read on first use; docs/places.md tells the rules."""

from importlib import import_module
from typing import TYPE_CHECKING

from model.places.areas import country_code
from model.places.globe import far_from_others
from model.places.nearby import nearest_town, towns_in_view
from model.places.towns import Place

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
    from model.places.evidence import Query
    from model.places.locating import Match, locate
    from model.places.suggestions import complete
    from model.places.thinning import thin
else:
    # The map imports this package as the window opens, and needs none of these.
    _ON_DEMAND = {
        "Query": "evidence",
        "Match": "locating",
        "locate": "locating",
        "complete": "suggestions",
        "thin": "thinning",
    }

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
