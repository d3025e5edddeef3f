"""Random problems by the recipe in section V of the paper."""

import numpy as np

from model.data.limits import require_size
from model.data.problem import Problem
from model.data.rows import Customer, Site

PAPER_RATE = 4.0  # the paper's ρ


def generate(seed: int, sites: int = 30, customers: int = 200, depot: bool = False) -> Problem:
    """The paper gives sites no coordinates: they scatter like customers, or all stand at the depot."""
    require_size(sites, customers)
    uniform = np.random.default_rng(seed).uniform
    customer_xy = uniform(10, 200, (2, customers))
    site_xy = uniform(10, 200, (2, sites)) * (not depot)
    likely, capacity = uniform(10, 50, customers), uniform(100, 500, sites)
    low, high = likely * (1 - uniform(0, 1, customers)), likely * (1 + uniform(0, 1, customers))
    fixed_cost, tolerance = uniform(300, 700, sites), capacity * uniform(0, 1, sites)
    site_rows = np.column_stack([fixed_cost, capacity, tolerance, *site_xy]).round(3).tolist()
    customer_rows = np.column_stack([likely, low, high, *customer_xy]).round(3).tolist()
    return Problem(
        tuple(Site(f"S{i + 1}", *row) for i, row in enumerate(site_rows)),
        tuple(Customer(f"C{j + 1}", *row) for j, row in enumerate(customer_rows)),
    )
