"""Distances on the WGS 84 ellipsoid. Vincenty's series in numpy is several times quicker than pyproj."""

import numpy as np

from model.arrays import Floats

RADIUS, FLATTENING = 6_378_137.0, 1 / 298.257223563
POLAR_RADIUS = RADIUS * (1 - FLATTENING)
WIDEST_ARC = 1.6  # radians; up to here the error is below a millimetre, and beyond it pyproj takes over
PAIRS_AT_ONCE = 8192  # they fit the processor's cache


def geodesics(start: Floats, end: Floats) -> Floats:
    """Metres between places whose last axis is longitude and latitude. The other axes broadcast."""
    columns = np.broadcast_arrays(*_terms(start), *_terms(end))
    metres = np.empty(columns[0].shape)
    flags = ["external_loop", "buffered", "zerosize_ok"]
    access = [["readonly"]] * len(columns) + [["writeonly"]]
    with np.nditer([*columns, metres], flags, access, buffersize=PAIRS_AT_ONCE) as blocks:  # type: ignore[arg-type]
        for lon1, lat1, sin1, cos1, lon2, lat2, sin2, cos2, block in blocks:
            block[...], arc = _vincenty(np.radians(lon2 - lon1), sin1, cos1, sin2, cos2)
            if (far := arc > WIDEST_ARC).any():
                from pyproj import Geod  # slow to import

                block[far] = Geod(ellps="WGS84").inv(lon1[far], lat1[far], lon2[far], lat2[far])[2]
    return metres


def _terms(places: Floats) -> tuple[Floats, ...]:
    """Longitude, latitude, and the sine and cosine of the reduced latitude."""
    lon, lat = places[..., 0], places[..., 1]
    with np.errstate(invalid="ignore"):
        angle = np.where(np.abs(lat) <= 90, np.radians(lat), np.nan)
        reduced = np.arctan2((1 - FLATTENING) * np.sin(angle), np.cos(angle))
    return np.where(np.isfinite(lon), lon, np.nan), lat, np.sin(reduced), np.cos(reduced)


def _vincenty(
    longitude: Floats, sin1: Floats, cos1: Floats, sin2: Floats, cos2: Floats
) -> tuple[Floats, Floats]:
    """The distance, and the arc on the auxiliary sphere (T. Vincenty, 1975)."""
    sines, cosines, across, back = sin1 * sin2, cos1 * cos2, cos1 * sin2, sin1 * cos2
    sin_lon, cos_lon = np.sin(longitude), np.cos(longitude)

    def on_sphere(sin_lon: Floats, cos_lon: Floats) -> tuple[Floats, ...]:
        sin_arc = np.sqrt((cos2 * sin_lon) ** 2 + (across - back * cos_lon) ** 2)
        cos_arc = sines + cosines * cos_lon
        return sin_arc, cos_arc, np.arctan2(sin_arc, cos_arc), cosines * sin_lon / (sin_arc + 1e-300)

    # On the sphere the longitude shifts by less than 0.011, so short series do for that sine and cosine.
    _, _, arc, sin_azimuth = on_sphere(sin_lon, cos_lon)
    guess = FLATTENING * sin_azimuth * arc
    square = guess**2
    sin_shift, cos_shift = guess * (1 - square * (1 / 6 - square / 120)), 1 - square * (0.5 - square / 24)
    sin_arc, cos_arc, arc, sin_azimuth = on_sphere(
        sin_lon * cos_shift + cos_lon * sin_shift, cos_lon * cos_shift - sin_lon * sin_shift
    )
    cos2_azimuth = 1 - sin_azimuth**2
    cos_middle = np.clip(cos_arc - 2 * sines / (np.abs(cos2_azimuth) + 1e-300), -1, 1)
    second = cos_arc * (2 * cos_middle**2 - 1)
    c = cos2_azimuth * (FLATTENING / 4 * (1 + FLATTENING) - 3 / 16 * FLATTENING**2 * cos2_azimuth)
    shift = (1 - c) * FLATTENING * sin_azimuth * (arc + c * sin_arc * (cos_middle + c * second))
    u = cos2_azimuth * ((RADIUS / POLAR_RADIUS) ** 2 - 1)
    a = 1 + u / 16384 * (4096 + u * (-768 + u * (320 - 175 * u)))
    b = u / 1024 * (256 + u * (-128 + u * (74 - 47 * u)))
    third = b / 6 * cos_middle * (4 * sin_arc**2 - 3) * (4 * cos_middle**2 - 3)
    length = POLAR_RADIUS * a * (arc - b * sin_arc * (cos_middle + b / 4 * (second - third)))
    # That line ends a hair east or west of its goal. Clairaut's relation gives the rest.
    return length + RADIUS * sin_azimuth * (shift - guess), arc
