from dataclasses import replace
from random import Random

import pytest

from sdvrp_core._domain.enclosure import enclose, enclosed
from sdvrp_core._domain.packing import UnpackingError
from tests.builders import make_day, make_plan

PLAN = make_plan(make_day(), T1=["O1"])


def test_plans_too_long_for_one_cell_come_back_whole():
    plans = (replace(PLAN, notes=(Random(0).randbytes(40_000).hex(),)),)  # does not compress
    lines = enclose(plans)
    assert max(map(len, lines)) <= 32_767 < sum(map(len, lines))
    assert enclosed(lines) == plans


@pytest.mark.parametrize("edit", [lambda text: text[:-8], lambda text: f"{text}?", lambda _: ""])
def test_an_edited_cell_is_refused(edit):
    title, text = enclose([PLAN])
    with pytest.raises(UnpackingError, match="damaged"):
        enclosed([title, edit(text)])
