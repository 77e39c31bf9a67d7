"""Finding the sets that decide a large room, by the quickest means that its piping allows."""

from typing import Literal

from mpsize.hydraulics.bounds import Pruned
from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet, count_sets, large_rooms, open_at_once
from mpsize.hydraulics.skim import skimmed
from mpsize.hydraulics.solver import MOST_SMALL_LINKS
from mpsize.hydraulics.system import System
from mpsize.values.findings import Progress

# With no more sets than this, a skim or a sweep gains little on balancing them one by one.
MOST_ONE_BY_ONE = 1000

Means = Literal["bounds", "skim", "sweep"]


def means_for(system: System, room: DesignSet) -> Means | None:
    job = system.job
    if system.is_plain_tree(room):
        return "bounds"
    if count_sets([room], open_at_once(job)) <= MOST_ONE_BY_ONE:
        return None
    if job.skim is not None:
        return "skim"
    return "sweep" if can_sweep(system, room) else None


def can_sweep(system: System, room: DesignSet) -> bool:
    return system.is_smooth(room) and len(system.live(room).pipes) <= MOST_SMALL_LINKS


def searched_rooms(system: System) -> list[DesignSet]:
    """Those whose sets are not balanced one by one."""
    return [room for room in large_rooms(system.job) if means_for(system, room)]


def search_room(system: System, room: DesignSet, progress: Progress | None = None) -> list[Demand]:
    means = means_for(system, room)
    if means == "bounds":
        return Pruned(system, room, open_at_once(system.job)).demands
    if means == "skim":
        return skimmed(system, room)
    from mpsize.hydraulics.sweep import swept

    return swept(system, room, progress)
