"""Words shown beside the figures. They change no plan."""

from dataclasses import dataclass
from functools import partial

from model.data.schema import Group, Kind, declare, fields_of

_label = partial(declare, default="", kind=Kind.TEXT, group=Group.PROJECT)


@dataclass(frozen=True, kw_only=True)
class Labels:
    title: str = _label("Title", "The report’s heading.", placeholder="for the report")
    notes: str = _label(
        "Notes", "Where the data comes from, or what it assumes.", placeholder="for the report"
    )
    currency: str = _label(
        "Currency", "Shown beside every cost. Nothing is converted.", placeholder="such as € or USD"
    )
    quantity: str = _label(
        "Quantity", "Shown beside every demand and capacity.", placeholder="such as pallets"
    )


LABEL_FIELDS = fields_of(Labels)
