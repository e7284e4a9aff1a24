"""The categories and the exemption of 47 CFR 1.1307(b). The expected values are typed from the rule's tables."""

from math import pi, sqrt

import pytest
from pytest import approx

from tests.published import udf

# GHz, and the general and the occupational limit there.
LIMITS = [(0.01, 1.8, 9), (0.146, 0.2, 1), (0.45, 0.3, 1.5), (1.5, 1, 5), (14.25, 1, 5), (100, 1, 5)]
# On each edge, within RFR_RESULT's tolerance of it, and past it.
CATEGORIES = [
    ((ghz, edge * factor), below + is_past)
    for ghz, general, occupational in LIMITS
    for below, edge in enumerate([general, occupational, 10 * occupational], 1)
    for factor, is_past in [(0.999, 0), (1, 0), (1 + 0.9e-9, 0), (1 + 1.1e-9, 1)]
]
CATEGORIES += [((14.25, 0), 1), ((14.25, 1e6), 4), ((14.25, None), "#N/A"), ((14.25, -1), "#NUM!")]
CATEGORIES += [((100.1, 1), "#NUM!"), ((14250, 1), "#NUM!")]

# 164 W at 20 dBi is an ERP of 10,000 W.
ERP_W_M2 = {0.03: 3.83, 0.299: 3.83, 0.3: 3.83, 0.301: 0.0128 * 301, 0.9: 11.52, 1.5: 19.2, 1.6: 19.2, 100: 19.2}
EXEMPTIONS = [((ghz, 164, 20), sqrt(10_000 / erp_w_m2)) for ghz, erp_w_m2 in ERP_W_M2.items()]
EXEMPTIONS += [
    ((0.03, 1, 0), 10 / (2 * pi)),  # the table does not reach nearer than λ/2π
    ((14.25, 0.001, 60), 0),
    ((14.25, 0.00101, 60), sqrt(1010 / 1.64 / 19.2)),
    ((0.0299, 1, 0), "#NUM!"),
    ((100.1, 1, 0), "#NUM!"),
    ((14.25, 0, 0), "#NUM!"),
]
CASES = {"RFR_CATEGORY": CATEGORIES, "RFR_EXEMPT_DISTANCE": EXEMPTIONS}


@pytest.mark.parametrize("name", CASES)
def test_both_sides_of_every_edge(name):
    for arguments, expected in CASES[name]:
        assert udf(name, *arguments) == approx(expected), arguments
