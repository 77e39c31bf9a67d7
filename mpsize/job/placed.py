"""What the plan gives the piping: heights, lengths and fittings. The engine sees no coordinate."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from mpsize.catalog.names import Fittings
from mpsize.job.model import FromPlan, Job, Pipe, Sprinkler
from mpsize.plan import runs
from mpsize.plan.model import Node, Plan, Point
from mpsize.reading.fields import Reader
from mpsize.values.wording import quoted

Row = dict[str, Any]


def ceiling_over(plan: Plan, level: str, point: Point) -> float:
    if all(room.ceiling_ft is None for room in plan.rooms):
        return plan.level(level).ceiling_ft
    from mpsize.plan.floors import floors_of

    floors = floors_of(plan)
    room = floors.room_at(level, point, 0.5)
    return plan.level(level).ceiling_ft if room is None else plan.ceiling_of(floors.rooms[room])


def heights_of(plan: Plan, stated: Mapping[str, float], sprinklers: list[Row]) -> dict[str, float]:
    """The stated heights, with the ceiling's for each placed node that has none."""
    own = {row["at"]: row["elevation"] for row in sprinklers if {"at", "elevation"} <= set(row)}
    found = {n.name: own.get(n.name, ceiling_over(plan, n.level, n.point)) for n in plan.nodes}
    return found | dict(stated)


def measure(plan: Plan, heights: Mapping[str, float], pipes: list[Row], reader: Reader) -> None:
    """Give each row of `pipe` whose ends are both placed its length."""
    placed = plan.placed
    for index, row in enumerate(pipes):
        if not placed and "length" in row and "via" not in row:
            continue
        ends, path = [row.get("from", ""), row.get("to", "")], ("pipe", index)
        loose = [end for end in ends if end not in placed]
        if not loose:
            start, end = ((*placed[name].point, heights[name]) for name in ends)
            length = runs.length_ft(runs.course(start, row.get("via", ()), end))
            row["from_plan"] = FromPlan(length, "length" in row)
            row.setdefault("length", length)
        elif reader.faulty("node") or reader.faulty("level"):
            continue
        elif row.get("via") and loose[0]:
            message = f"{quoted(loose[0])} is not on the plan. Give that node its x and y."
            reader.complain((*path, "via"), message)
        elif "length" not in row and not reader.faulty(*path, "length"):
            also = f", or put {quoted(loose[0])} on the plan" if placed and loose[0] else ""
            reader.complain((*path, "length"), f"It is missing. Give its length in feet{also}.")


def course_of(job: Job, pipe: Pipe, placed: Mapping[str, Node]) -> list[runs.Point3]:
    """From its first node to its second. Empty unless both are in `placed`."""
    if pipe.start not in placed or pipe.end not in placed:
        return []
    start, end = ((*placed[name].point, job.elevations[name]) for name in (pipe.start, pipe.end))
    return runs.course(start, pipe.via, end)


def with_fittings(job: Job) -> Job:
    """A fitting at a node is listed in the pipe that it feeds. The one that takes water to a
    sprinkler is listed in the pipe that feeds the sprinkler, so water that passes on pays it too.
    """
    net, placed = job.topology, job.plan.placed
    ways = [runs.headings(course_of(job, pipe, placed)) for pipe in job.pipes]
    sprinklers = {net.number[s.at]: s for s in job.sprinklers}
    taps = {*job.fixture_nodes, *(draw.at for draw in job.draws), job.supply.domestic_at}
    outlets = Counter(node for ends in net.ends for node in ends)
    outlets.update([*sprinklers, *(net.number[name] for name in taps if name), 0])

    def heading(pipe: int, node: int, inward: bool) -> runs.Point3 | None:
        """Of a pipe where it meets a node, for water that goes in to the node, or out of it."""
        if not ways[pipe]:
            return None
        at_start = net.ends[pipe][0] == node
        x, y, z = ways[pipe][0 if at_start else -1]
        return (-x, -y, -z) if at_start == inward else (x, y, z)

    def joint(pipe: int, node: int) -> Counter[str]:
        before = heading(net.feed[node], node, True) if node else None
        after = heading(pipe, node, False)
        if outlets[node] > 2:
            return runs.tee(before, after)
        return runs.ells(before, after) if node else Counter()

    pipes = list(job.pipes)
    for index, (pipe, ends) in enumerate(zip(job.pipes, net.ends, strict=True)):
        if pipe.from_plan is None:
            continue
        near, far = sorted(ends)
        turns = sum((runs.ells(a, b) for a, b in pairwise(ways[index])), Counter[str]())
        joints, outlet = joint(index, near), Counter[str]()
        if net.feed[far] != index:
            joints += joint(index, far)
        elif far in sprinklers:
            fitting = runs.tee if outlets[far] > 2 else _last_ell
            outlet = fitting(heading(index, far, True), _spraying(sprinklers[far]))
        found = FromPlan(*pipe.from_plan[:2], *map(_listed, (turns, joints, outlet)))
        fittings = _listed(Counter(dict(pipe.fittings)) + found.fittings)
        pipes[index] = pipe._replace(fittings=fittings, from_plan=found)
    return replace(job, pipes=tuple(pipes))


def _spraying(sprinkler: Sprinkler) -> runs.Point3:
    if sprinkler.facing is None:
        return runs.DOWN
    return math.cos(math.radians(sprinkler.facing)), math.sin(math.radians(sprinkler.facing)), 0.0


def _last_ell(before: runs.Point3 | None, after: runs.Point3 | None) -> Counter[str]:
    """Even a sidewall that the pipe points at is fed down its wall."""
    return runs.ells(before, after) or Counter({} if after == runs.DOWN else {"ell_90": 1})


def _listed(counts: Counter[str]) -> Fittings:
    return tuple(sorted(counts.items()))


def stated_fittings(pipe: Pipe) -> Fittings:
    if pipe.from_plan is None:
        return pipe.fittings
    return _listed(Counter(dict(pipe.fittings)) - pipe.from_plan.fittings)
