"""Times working out and drawing the exhibit's plans for 12 antennas and 20 places: python benchmarks/site_plan.py"""

import time
from dataclasses import replace
from statistics import median

from rfr_xl._exhibit.findings import findings_of
from rfr_xl._exhibit.site.plan import draw_plans
from rfr_xl._exhibit.site.survey import survey_of
from rfr_xl._study.model import Study
from rfr_xl._study.site.model import Layout, Place, Placement
from rfr_xl._study.site.teleport import TELEPORT

RUNS = 3


def full_site(lowest_deg: float, farthest_m: float) -> Study:
    """Every dish has a narrow arc, which needs the largest table."""
    dishes = [antenna.model for antenna in TELEPORT.antennas[:3]]
    placements = [
        Placement(dishes[index % 3], 15 * (index % 4), 15 * (index // 4), 3, 30 * index, 30 * index + 20, lowest_deg)
        for index in range(12)
    ]
    places = [Place(f"Place {index}", farthest_m * (index / 10 - 1), -20 + 70 * (index % 2), 0) for index in range(20)]
    return replace(TELEPORT, layout=Layout(tuple(placements), tuple(places)))


def measure(study: Study) -> str:
    times_s = []
    for _ in range(RUNS):
        start = time.process_time()
        survey = survey_of(study, findings_of(study))
        assert survey
        plans = draw_plans(survey)
        times_s.append(time.process_time() - start)
    return f"{median(times_s):.1f} s for {len(plans)} plan{'s' * (len(plans) > 1)}"


def main() -> None:
    print(f"Processor time, median of {RUNS} runs")
    print(f"Lowest elevation 10°: {measure(full_site(10, 70))}")
    print(f"Level beams, with closer views: {measure(full_site(0, 200))}")


if __name__ == "__main__":
    main()
