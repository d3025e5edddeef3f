"""What the map says about the row under the mouse."""

import numpy as np

from gui.map.legend import SITE_WORDS
from gui.map.picture import Picture
from model.text.figures import counted, membership, shortened
from model.text.units import money, quantity

_RULES = {"must": "Rule: must open", "closed": "Rule: must stay closed"}


def details(picture: Picture, table: str, index: int) -> list[str]:
    lines = _site_details(picture, index) if table == "sites" else _customer_details(picture, index)
    return [*lines, "The plan is out of date."] if picture.mood == "out-of-date" else lines


def _site_details(picture: Picture, i: int) -> list[str]:
    site, columns, labels = picture.problem.sites[i], picture.problem.columns, picture.labels
    lines = [shortened(site.name), SITE_WORDS[picture.shapes[i]]]
    if np.isfinite(columns.fixed_cost[i]):
        lines.append(f"Fixed cost: {money(columns.fixed_cost[i], labels)}")
    for word, value in (("Capacity", columns.capacity[i]), ("Tolerance", columns.tolerance[i])):
        if np.isfinite(value):
            lines.append(f"{word}: {quantity(value, labels)}")
    if site.status in _RULES:
        lines.append(_RULES[site.status])
    if picture.match is not None and picture.match.is_open[i]:
        plan, k = picture.match.plan, picture.match.sites[i]
        customers = counted(int((plan.assignment == k).sum()), "customer")
        lines.append(f"Load: {quantity(plan.load[k], labels)} for {customers}")
        lines.append(f"Membership: {membership(plan.capacity_membership[k])}")
        lines += [shortened(b.text, 120) for b in plan.breaches if k in b.sites and not b.customers]
    return lines


def _customer_details(picture: Picture, j: int) -> list[str]:
    problem, labels = picture.problem, picture.labels
    columns, customer = problem.columns, problem.customers[j]
    lines = [shortened(customer.name)]
    if np.isfinite(columns.likely[j]):
        lines.append(f"Likely demand: {quantity(columns.likely[j], labels)}")
    if np.isfinite([columns.low[j], columns.high[j]]).all() and columns.low[j] < columns.high[j]:
        low, high = (quantity(column[j], labels) for column in (columns.low, columns.high))
        lines.append(f"From {low} to {high}")
    if customer.site is not None:
        lines.append(f"Rule: pinned to {shortened(customer.site)}")
    if picture.match is not None and picture.site_of[j] >= 0:
        plan, k = picture.match.plan, picture.match.customers[j]
        site = shortened(problem.sites[picture.site_of[j]].name)
        lines.append(f"Served by {site}: {quantity(plan.served[k], labels)}")
        if picture.moved_from[j] >= 0:
            lines.append(f"Moved from {shortened(problem.sites[picture.moved_from[j]].name)}")
        if np.isfinite(plan.service_cost[k]):
            lines.append(f"Service cost: {money(plan.service_cost[k], labels)}")
        lines.append(f"Membership: {membership(plan.demand_membership[k])}")
        lines += [shortened(breach.text, 120) for breach in plan.breaches if k in breach.customers]
    return lines
