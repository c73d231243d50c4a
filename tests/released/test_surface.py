import pytest

from tests.released import HERE
from tests.released.surface import PARTS, lines_of

RELEASED = (HERE / "surface.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__)
def test_all_that_was_released_is_still_there(part):
    released = {line for line in RELEASED if line.startswith(f"{part.__name__}: ")}
    assert released
    assert sorted(released - set(lines_of(part))) == []
