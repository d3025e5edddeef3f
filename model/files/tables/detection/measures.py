"""Takes demand and capacity from columns of one measure: weight with weight, and pallets with pallets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from model.files.tables.choices import Choices
from model.files.tables.detection.recognition import CHOSEN, Recognised, agreement, recognise
from model.files.tables.vocabulary.headings import measure_of


def in_one_measure(uses: Mapping[str, Sequence[Recognised]], choices: Choices) -> dict[str, list[Recognised]]:
    demands, capacities = _options(uses["customers"], "demand"), _options(uses["sites"], "capacity")
    pairs = [
        (first + second + agreement(measure, other), measure or other)
        for (measure, first), (other, second) in product(demands, capacities)
    ]
    measure = max(pairs, key=lambda pair: pair[0])[1] if len(pairs) > 1 else None
    return {
        kind: [
            recognise(use.table, replace(use.context, measure=measure), choices) if measure else use
            for use in blocks
        ]
        for kind, blocks in uses.items()
    }


def _options(blocks: Sequence[Recognised], field: str) -> list[tuple[str | None, float]]:
    """The measure and the score of each column that may hold the field, the best first."""
    for use in blocks[:1]:
        if field in use.fields:
            options = use.options.get(field) or {use.fields[field]: CHOSEN}
            return [(measure_of(use.columns[label].heading), score) for label, score in options.items()]
    return []
