"""Finds towns and postcodes offline. The data is read on first use; docs/places.md tells the rules."""

from model.places.areas import country_code
from model.places.evidence import Query
from model.places.globe import far_from_others
from model.places.locating import Match, locate
from model.places.nearby import nearest_town, towns_in_view
from model.places.suggestions import complete
from model.places.thinning import thin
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
