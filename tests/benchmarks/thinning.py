"""What the thinning of candidates costs, and how long it takes: python -m tests.benchmarks.thinning"""

import time

import numpy as np

from model import Customer, Problem, Settings, Site, solve
from model.places import thin, towns_in_view

CUSTOMERS, CANDIDATES, OPEN = 400, (40, 100), (4, 10)


def shapes(count):
    rng = np.random.default_rng(1)
    yield "even", rng.random((count, 2)) * 100, rng.uniform(1, 10, count)
    clusters = rng.random((12, 2))[rng.integers(0, 12, count)] * 100
    yield "clusters", rng.normal(clusters, 3), rng.lognormal(0, 1.5, count)
    towns = towns_in_view(36, -10, 60, 25, count)
    points = np.array([(town.lon * 0.67, town.lat) for town in towns])
    yield "European towns", points, np.array([town.population / 1e4 for town in towns])


def best(points, demand, candidates, count):
    sites = [Site(f"S{k}", 0, 2 * demand.sum(), x=points[k, 0], y=points[k, 1]) for k in candidates]
    customers = [Customer(f"C{k}", demand[k], x=x, y=y) for k, (x, y) in enumerate(points)]
    return solve(Problem(sites, customers), Settings(max_sites=count, per_unit=True))


def main():
    for name, points, demand in shapes(CUSTOMERS):
        for count in OPEN:
            whole = best(points, demand, range(len(points)), count)
            for kept in CANDIDATES:
                thinned = best(points, demand, thin(points, demand, kept), count)
                loss = thinned.plan.objective / whole.plan.objective - 1
                print(f"{name}, {count} open of {kept}: {loss:.2%} dearer ({thinned.status}, {whole.status})")
    for name, points, demand in shapes(100_000):
        start = time.perf_counter()
        thin(points, demand, 1000)
        print(f"{name}: {len(points)} to 1000 in {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main()
