import json
import zlib
from dataclasses import replace

import numpy as np

from sdvrp_core._domain.packing import pack, unpack
from tests.builders import make_day, make_plan, order

DAY = make_day()


def test_each_plan_keeps_its_own_day_and_a_shared_day_is_stored_once():
    other = DAY.with_settings(same_rules=True)
    plans = tuple(make_plan(day, T1=["O1"]) for day in (other, DAY, other))
    packed = pack(DAY, plans)
    assert (unpack(packed).day, unpack(packed).plans) == (DAY, plans)
    assert len(json.loads(zlib.decompress(packed))["days"]) == 2


def test_whole_numbers_from_a_table_editor_or_a_solver_reopen():
    day = make_day([order(kg=np.float64(25_000))])
    plan = replace(make_plan(day, T1=["O1"]), truck_limit=np.float64(1))
    assert unpack(pack(day, [plan])).plans == (plan,)


def test_the_mappings_come_back():
    mappings = {"Orders": {"Menge": "quantity_kg"}}
    assert unpack(pack(DAY, mappings=mappings)).mappings == mappings
