import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from model.places import complete, country_code, far_from_others, nearest_town, towns_in_view
from model.places.gazetteer.lines import Lines


def labels(places):
    return [place.label for place in places]


def test_completion_gives_the_largest_first_and_keeps_to_what_is_typed():
    assert labels(complete("frankf", limit=2)) == ["Frankfurt am Main, DE", "Frankfurt (Oder), DE"]
    assert complete("Köl", "Germany")[0].label == complete("Koel")[0].label == "Köln, DE"
    assert complete("St. Lou")[0].label == complete("Saint Lou")[0].label == "St. Louis, MO, US"
    assert labels(complete("Paris, Tex")) == ["Paris, TX, US"]
    assert complete(" ") == complete("qqqqqq") == []


def test_a_point_is_named_after_its_town_and_not_its_quarter():
    assert nearest_town(50.95, 6.92).label == "Köln, DE"
    assert nearest_town(50.058, 7.768).town == "Bacharach"
    assert nearest_town(0, -30) is None


def test_the_towns_in_a_view_come_by_size_even_across_the_date_line():
    assert [place.town for place in towns_in_view(47.5, 6, 55, 14, 3)] == ["Berlin", "Hamburg", "Munich"]
    assert {"FJ", "WS"} <= {place.country for place in towns_in_view(-20, 176, -12, 190, 20)}


def test_country_codes():
    assert [country_code(text) for text in ("Österreich", "U.S.A.", "uk", "Atlantis")] == [
        "AT",
        "US",
        "GB",
        None,
    ]


def test_two_distant_clusters_are_not_far_but_a_stray_is():
    rng = np.random.default_rng(1)
    points = np.vstack([rng.normal((50, 10), 1, (60, 2)), rng.normal((40, -90), 1, (30, 2)), [(-30, 140)]])
    assert list(far_from_others(points)) == [90]


WORDS = st.text("abc", min_size=1, max_size=5) | st.text("ab", min_size=1, max_size=3).map(("ö" * 12).__add__)


@settings(deadline=None, derandomize=True, max_examples=30)
@given(st.lists(WORDS, min_size=1, max_size=30), WORDS)
def test_lines_are_searched_like_a_list(texts, wanted):
    lines = Lines("".join(f"{text}\n" for text in texts).encode())
    for text in (wanted, *texts):
        assert lines.find(text) == [k for k, other in enumerate(texts) if other == text]
    assert lines.starting_with(wanted).tolist() == [
        k for k, text in enumerate(texts) if text.startswith(wanted)
    ]


def test_one_slip():
    lines = Lines(b"denver\ndenvers\ndnver\ndanver\ndenvre\ndanvers\nrevned\n")
    assert lines.one_slip_from("denver") == ["danver", "denvers", "denvre", "dnver"]
