import pytest

from sdvrp_core._solve.three_stage.parameters import Parameters


@pytest.mark.parametrize(("name", "value"), [("mip_share", 1.2), ("most_options", 0)])
def test_a_number_out_of_range_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        Parameters(**{name: value})
