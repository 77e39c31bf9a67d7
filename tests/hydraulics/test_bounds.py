"""Pruning must give what balancing every set gives."""

import pytest

from mpsize.hydraulics.balanced import deciding, search
from mpsize.hydraulics.design_sets import design_sets
from mpsize.hydraulics.shortfalls import fails
from mpsize.hydraulics.system import System
from tests.support.jobs import case, hall, job_of


@pytest.mark.parametrize("seed", range(40))
def test_the_least_margin_and_the_most_flow_are_those_of_all_the_sets(seed):
    system = System(job_of(hall(seed)))
    every, (few, count) = search(system, design_sets(system.job)), deciding(system)
    assert len(few) < count == len(every) == 495

    def extremes(demands):
        return min(d.spare_psi for d in demands), max(d.flow_gpm for d in demands)

    assert extremes(few) == pytest.approx(extremes(every), abs=2e-4)
    assert any(fails(system, d) for d in few) == any(fails(system, d) for d in every)


def test_a_room_of_thirty_needs_few_of_its_27405_sets():
    few, count = deciding(System(job_of(case("plans/room-of-thirty"))))
    assert (count, len(few) < 274) == (27405, True)
