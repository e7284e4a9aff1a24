"""A search over pointings and heights. It shares no code with the product, and takes the rules' figures afresh."""

import math

import numpy as np

from rfr_xl._study.model import Antenna, Study
from rfr_xl._study.site.model import Layout, Place, Placement


def limit(frequency_ghz, tier):
    general = min(max(frequency_ghz / 1.5, 0.2), 1)
    return general if tier == "general" else 5 * general


def envelope_dbi(frequency_ghz, angle_deg):
    """47 CFR 25.209(a), the higher of its two planes."""
    fall = 25 * np.log10(np.maximum(angle_deg, 1e-9))
    if 27.5 <= frequency_ghz <= 30:
        steps = [angle_deg <= 3.5, angle_deg <= 7, angle_deg <= 9.2, angle_deg <= 19.1]
        return np.select(steps, [29 - fall, 32 - fall, 10.9, 35 - fall], 3)
    last_deg, floor_dbi = (19.1, 0) if 14 <= frequency_ghz <= 14.5 else (48, -10)
    return np.select([angle_deg <= 3, angle_deg <= last_deg], [29 - fall, 32 - fall], floor_dbi)


def density(antenna, angle_deg, distance_m):
    """In mW/cm², from OET 65."""
    gain = 10 ** (antenna.gain_dbi / 10)
    isotropic = antenna.power_w / (40 * math.pi * distance_m**2)
    if antenna.shape == "point":
        return 2.56 * gain * isotropic + 0 * angle_deg
    wavelength = 0.3 / antenna.frequency_ghz
    size = antenna.diameter_m
    circle = math.pi * size**2 / 4
    area = antenna.area_m2 or circle
    surface = 0.4 * antenna.power_w / area
    near = surface * gain * wavelength**2 / (4 * math.pi * area)
    along = distance_m * np.cos(np.radians(angle_deg))
    in_beam = (along > 0) & (distance_m**2 - along**2 < size**2)
    falling = np.minimum(1, size**2 / (4 * wavelength) / np.maximum(along, 1e-9))
    close = np.where(in_beam, near * falling, near * circle / area / 100)
    first_deg = 2 if 27.5 <= antenna.frequency_ghz <= 30 else 1.5
    in_lobe = angle_deg < max(first_deg, 100 * wavelength / size * circle / area)
    sidelobe = np.minimum(gain, 10 ** (envelope_dbi(antenna.frequency_ghz, angle_deg) / 10))
    far = isotropic * np.where(in_lobe, gain, sidelobe)
    return np.select([distance_m <= size, distance_m < 0.6 * size**2 / wavelength], [surface, close], far)


def _arcs(placement):
    start, end = placement.azimuth_from_deg, placement.azimuth_to_deg
    if start is None:
        start, end = 0, 360
    lowest, highest = placement.lowest_elevation_deg, placement.highest_elevation_deg
    return (start, end if end >= start else end + 360), (lowest or 0, 90 if highest is None else highest)


def highest_density(antenna, placement, place, heights=201, *, any_pointing=True):
    """At each height, a grid of pointings closes in on the one nearest the point. Without `any_pointing`, only that
    one counts.
    """
    east, north = place.east_m - placement.east_m, place.north_m - placement.north_m
    up = (place.floor_height_m + np.linspace(0, 2, heights) - placement.centre_height_m)[:, None]
    distance = np.sqrt(east**2 + north**2 + up**2)
    azimuths, elevations = _arcs(placement)
    # An azimuth that is nearest for one elevation is nearest for all.
    turns = np.radians(np.linspace(*azimuths, 36001))
    ahead = (east * np.sin(turns) + north * np.cos(turns)).max()
    low, high = (np.full_like(up, end) for end in elevations)
    highest = 0
    for _ in range(3):
        tilts = low + (high - low) * np.linspace(0, 1, 61)
        cosine = (ahead * np.cos(np.radians(tilts)) + up * np.sin(np.radians(tilts))) / distance
        angles = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
        highest = max(highest, density(antenna, angles, distance).max())
        best = np.take_along_axis(tilts, angles.argmin(axis=1)[:, None], axis=1)
        step = (high - low) / 60
        low, high = np.maximum(best - step, elevations[0]), np.minimum(best + step, elevations[1])
    return float(highest if any_pointing else density(antenna, angles.min(axis=1)[:, None], distance).max())


def fraction_of_limit(study, place):
    antennas = {antenna.model: antenna for antenna in study.antennas}
    return sum(
        highest_density(antennas[each.model], each, place) / limit(antennas[each.model].frequency_ghz, place.tier)
        for each in study.layout.placements
    )


def random_antenna(random, model):
    if random.random() < 0.15:
        return Antenna(model, random.choice([0.146, 0.437, 2.2]), random.randint(5, 200), gain_dbi=12, shape="point")
    frequency_ghz, diameter_m = random.choice(
        [(6.175, 2.4), (6.175, 4.5), (8.2, 1), (14.25, 0.3), (14.25, 0.6), (14.25, 1.2), (29.5, 0.3), (29.5, 0.75)]
    )
    circle_m2 = math.pi * diameter_m**2 / 4
    area_m2 = round(circle_m2 / random.uniform(1.6, 3), 4) if random.random() < 0.25 else None
    gain = random.uniform(0.5, 0.75) * 4 * math.pi * (area_m2 or circle_m2) * (frequency_ghz / 0.3) ** 2
    gain_dbi = round(10 * math.log10(gain), 1)
    return Antenna(model, frequency_ghz, random.randint(2, 400), diameter_m, gain_dbi, area_m2=area_m2)


def random_study(random, antennas=4, places=6):
    """Sites from a roof to a field, with fixed and sweeping aims, and half of the places put near a beam's edge."""
    size_m = random.choice([3, 10, 40, 250])

    def spot():
        return round(random.uniform(-size_m, size_m), 2), round(random.uniform(-size_m, size_m), 2)

    models = [random_antenna(random, f"Model {number}") for number in range(antennas)]
    placements = []
    for _ in models:
        start, lowest = random.randrange(360), random.choice([-30, -5, 0, 5, 5, 10, 20, 45, 70])
        azimuths = random.choice([(None, None), (start, start), (start, random.randrange(360))])
        highest = random.choice([None, lowest, lowest + 15])
        centre_m = round(random.uniform(0.5, 8), 2)
        placements.append(Placement(random.choice(models).model, *spot(), centre_m, *azimuths, lowest, highest))
    spots = []
    for number in range(places):
        position = (*spot(), round(random.uniform(0, 8), 2))
        if number % 2:
            position = _near_beam(random, random.choice(placements), size_m)
        spots.append(Place(f"Place {number}", *position, random.choice(["general", "occupational"])))
    return Study(models, layout=Layout(tuple(placements), tuple(spots)))


def _near_beam(random, placement, size_m):
    azimuth = math.radians((placement.azimuth_from_deg or 0) + random.gauss(0, 3))
    elevation = math.radians(placement.lowest_elevation_deg + random.gauss(0, 3))
    distance_m = random.uniform(0.5, 2 * size_m)
    return (
        round(placement.east_m + distance_m * math.cos(elevation) * math.sin(azimuth), 2),
        round(placement.north_m + distance_m * math.cos(elevation) * math.cos(azimuth), 2),
        round(placement.centre_height_m + distance_m * math.sin(elevation) - random.uniform(0, 2), 2),
    )
