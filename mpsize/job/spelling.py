"""One spelling for each node and room, and a record of those that close a loop by being merged."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from mpsize.job.model import Job, Spelling
from mpsize.values.text import name_key, room_key

Row = dict[str, Any]

# The keys that name a node. The first spelling met is the one kept.
_NODE_KEYS = (
    ("sprinkler", "at"), ("pipe", "to"), ("pipe", "from"), ("fixture", "at"), ("device", "at"),
    ("draw", "at"), ("fixture", "hot_at"),
)  # fmt: skip
_ATTRIBUTES = {"from": "start", "to": "end"}


def unify_names(
    supply: Row, rows: dict[str, list[Row]]
) -> tuple[Callable[[str], str], list[Spelling]]:
    """Respell the rows in place. Gives the function that does so for a node, and what it
    changed.
    """
    nodes: dict[str, str] = {}
    changed = []

    @cache
    def node(name: str) -> str:
        return nodes.setdefault(name_key(name), name)

    supply["at"] = node(supply.get("at", "valve"))
    for part, name in _NODE_KEYS:
        for index, row in enumerate(rows[part]):
            if name in row:
                typed = row[name]
                row[name] = node(typed)
                if row[name] != typed:
                    changed.append(Spelling(part, index, name, typed))
    if "domestic_at" in supply:
        supply["domestic_at"] = node(supply["domestic_at"])
    rooms: dict[str, str] = {}
    for part, name in (("room", "name"), ("sprinkler", "compartment")):
        for row in rows[part]:
            if name in row:
                row[name] = rooms.setdefault(room_key(row[name]), row[name])
    for row in rows["design_area"]:
        row["sprinklers"] = tuple(map(node, row.get("sprinklers", ())))
    return node, changed


def with_loop_spellings(job: Job, changed: list[Spelling]) -> Job:
    """The job, with the spellings of each node that could as well be two nodes."""
    if not (changed and job.topology.chords):
        return job
    by_node: dict[str, list[Spelling]] = {}
    for spelling in changed:
        by_node.setdefault(name_key(spelling.typed), []).append(spelling)
    kept = [s for group in by_node.values() if _opens_a_loop(job, group) for s in group]
    return replace(job, spellings=tuple(kept)) if kept else job


def _opens_a_loop(job: Job, spellings: list[Spelling]) -> bool:
    net = job.topology
    if not any(s.part == "pipe" and net.loop_of[s.row] is not None for s in spellings):
        return False
    apart = spelled_apart(job, spellings).topology
    return len(apart.chords) < len(net.chords) and all(-1 not in ends for ends in apart.ends)


def spelled_apart(job: Job, spellings: Sequence[Spelling]) -> Job:
    """The job with each of these spellings as a node of its own, where a pipe has that spelling."""
    pipes = list(job.pipes)
    for part, row, name, typed in spellings:
        if part == "pipe":
            pipes[row] = pipes[row]._replace(**{_ATTRIBUTES[name]: typed})  # type: ignore[arg-type]
    nodes = {end for pipe in pipes for end in (pipe.start, pipe.end)}
    by_key = {name_key(node): node for node in sorted(nodes)}
    typed_at = {(s.part, s.row): s.typed for s in spellings if s.key == "at" and s.typed in nodes}

    def node(name: str) -> str:
        return name if name in nodes else by_key.get(name_key(name), name)

    def placed(part: str, rows: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(
            row._replace(at=typed_at.get((part, n), node(row.at))) if row.at else row
            for n, row in enumerate(rows)
        )

    supply = job.supply._replace(at=node(job.supply.at))
    heights = {name_key(name): height for name, height in job.elevations.items()}
    return replace(
        job,
        supply=supply._replace(domestic_at=supply.domestic_at and node(supply.domestic_at)),
        pipes=tuple(pipes),
        sprinklers=placed("sprinkler", job.sprinklers),
        fixtures=tuple(
            f._replace(hot_at=f.hot_at and node(f.hot_at)) for f in placed("fixture", job.fixtures)
        ),
        devices=placed("device", job.devices),
        draws=placed("draw", job.draws),
        design_areas=tuple(
            a._replace(sprinklers=tuple(map(node, a.sprinklers))) for a in job.design_areas
        ),
        elevations={name: heights[name_key(name)] for name in nodes if name_key(name) in heights},
        spellings=(),
    )
