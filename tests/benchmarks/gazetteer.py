"""How well and how fast rows are placed: python -m tests.benchmarks.gazetteer LIST.csv... [--show N]

A list has the columns town, region, postcode, country, lat and lon, from a source other than GeoNames.
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

ADDRESS = ("town", "region", "postcode", "country")
TIMED_ROWS = 10_000
OUTCOMES = (
    "within 25 km",
    "25 to 50 km",
    "beyond 50 km, with a notice",
    "beyond 50 km",
    "doubtful",
    "unknown",
)


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def place(rows):
    from model.places import Query, locate  # here, so that the timing includes it

    return locate([Query("", row["town"], row["region"], row["postcode"], row["country"]) for row in rows])


def outcome(row, match):
    from model.places.gazetteer.globe import kilometres

    if match.place is None:
        return match.status
    gap = kilometres(match.place.lat, match.place.lon, float(row["lat"]), float(row["lon"]))
    return OUTCOMES[0 if gap <= 25 else 1 if gap <= 50 else 2 if match.notice else 3]


def score(path, show):
    rows = read(path)
    results = [(outcome(row, match), row, match) for row, match in zip(rows, place(rows), strict=True)]
    counts = Counter(result[0] for result in results)
    print(f"{path.name}, {len(rows)} rows:", "; ".join(f"{o} {counts[o] / len(rows):.1%}" for o in OUTCOMES))
    for wanted in OUTCOMES[2:]:
        misses = [result[1:] for result in results if result[0] == wanted]
        for row, match in random.Random(0).sample(misses, min(show, len(misses))):
            found = [match.place] if match.place else match.choices[:2]
            places = [f"{place.label} {place.lat} {place.lon}" for place in found]
            print(f"  {wanted}: {'|'.join(cell[:40] for cell in row.values())} -> {places} {match.notice}")


def time_from_cold(paths):
    import model  # noqa: F401  (the program has loaded it long before)

    rows = list({tuple(row.values())[:4]: row for path in paths for row in read(path)}.values())
    rows = random.Random(0).sample(rows, min(TIMED_ROWS, len(rows)))
    start, processor = time.perf_counter(), time.process_time()
    place(rows)
    taken, used = time.perf_counter() - start, time.process_time() - processor
    print(f"{len(rows)} different rows in {taken:.2f} s with loading ({used:.2f} s of the processor)")
    time_the_command(rows)


def time_the_command(rows):
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "customers.csv").open("w", encoding="utf-8", newline="") as file:
            lines = ([f"Shop {k}", *(row[key] for key in ADDRESS), 1] for k, row in enumerate(rows))
            csv.writer(file).writerows([["name", *ADDRESS, "demand"], *lines])
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "main.py", "locate", path, "--json"], capture_output=True, check=False
        )
    print(f"The whole locate command takes {time.perf_counter() - start:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("--show", type=int, default=0, help="print this many misses of each kind")
    parser.add_argument("--time", action="store_true", help="only time a sample of all the lists")
    arguments = parser.parse_args()
    if arguments.time:
        time_from_cold(arguments.lists)
        return
    for path in arguments.lists:
        score(path, arguments.show)
    subprocess.run([sys.executable, "-m", __spec__.name, "--time", *arguments.lists], check=True)


if __name__ == "__main__":
    main()
