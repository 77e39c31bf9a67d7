"""Doubts about what the pipes are, and how they join."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from mpsize.job.findings import pipe_names
from mpsize.job.model import Job, Pipe, Spelling
from mpsize.job.runs import counted_pipes, resistance, run_of
from mpsize.job.spelling import spelled_apart
from mpsize.report.changes import with_pipes
from mpsize.report.doubts.model import Change, Doubt, DoubtKind, OtherReading
from mpsize.values.numbers import round_up, trimmed
from mpsize.values.text import listed, name_key
from mpsize.values.wording import either, key, quoted

_PLASTICS = ("pex", "pe", "cpvc", "pvc")
# Metric plastic pipe is named by its outside diameter. These are the ratios of that to the wall in
# the thinnest and the thickest tube that is common for water.
_WALL_RATIOS = (11.0, 7.4)


def _spelled_twice(job: Job) -> list[str]:
    return list(dict.fromkeys(name_key(spelling.typed) for spelling in job.spellings))


def _two_nodes(job: Job, nodes: Sequence[str]) -> Doubt:
    chosen = [spelling for spelling in job.spellings if name_key(spelling.typed) in nodes]
    kept = {name_key(name): name for name in job.topology.names}
    pairs = dict.fromkeys(f"“{kept[name_key(s.typed)]}” and “{s.typed}”" for s in chosen)
    names = "; ".join(list(pairs)[:4])

    def change(job: Job) -> Job:
        # Opening several loops at once can cut a part off, though opening each alone does not.
        opened: list[Spelling] = []
        for node in nodes:
            more = [*opened, *(spelling for spelling in chosen if name_key(spelling.typed) == node)]
            if all(-1 not in ends for ends in spelled_apart(job, more).topology.ends):
                opened = more
        return spelled_apart(job, opened)

    return Doubt(
        f"Are {names} the same node?",
        f"{names} are taken as one node, which closes a loop.",
        "If so, spell them alike. If not, rename one.",
        [OtherReading("as two nodes", change)],
    )


def _twins(job: Job) -> list[tuple[int, ...]]:
    net = job.topology
    pairs = [ends if ends[0] < ends[1] else ends[::-1] for ends in net.ends]
    if len(set(pairs)) == len(pairs):
        return []
    by_ends: dict[tuple[int, int], list[int]] = {}
    for index, ends in enumerate(pairs):
        by_ends.setdefault(ends, []).append(index)
    groups = (tuple(group) for group in by_ends.values() if len(group) > 1)
    spelled = {spelling.row for spelling in job.spellings if spelling.part == "pipe"}
    settled = spelled | {index for index, pipe in enumerate(job.pipes) if pipe.parallel}
    return [group for group in groups if settled.isdisjoint(group)]


def _pipe_twice(job: Job, groups: Sequence[tuple[int, ...]]) -> Doubt:
    names = listed([job.pipes[group[0]].name for group in groups])

    def keeping(choose: Callable[..., int]) -> Change:
        def change(job: Job) -> Job:
            hard = {
                n: resistance(job.pipes[n], run_of(job.pipes[n], job.catalog))
                for g in groups
                for n in g
            }
            dropped = set(hard) - {choose(group, key=hard.__getitem__) for group in groups}
            return replace(job, pipes=tuple(p for n, p in enumerate(job.pipes) if n not in dropped))

        return change

    unlike = any(len({job.pipes[n][2:] for n in group}) > 1 for group in groups)
    return Doubt(
        f"Is there really more than one pipe {names}?",
        f"{names} is listed more than once, and taken as pipes side by side.",
        f"If not, remove the extra row. If so, set {key('pipe.parallel')} on them.",
        [OtherReading("with one pipe", keeping(choose)) for choose in (min, max)[not unlike :]],
    )


def _changing(which: Collection[int], change: Callable[[Job, Pipe], Pipe]) -> Change:
    """`which` counts along `all_pipes`."""
    return lambda job: with_pipes(
        job, [change(job, pipe) if n in which else pipe for n, pipe in enumerate(job.all_pipes)]
    )


def _no_make(job: Job) -> list[tuple[int, ...]]:
    """One subject for them all, since a house is piped with one make."""
    if "fittings_pex" in job.catalog.own:
        return []
    pipes = job.all_pipes
    which = tuple(
        n for n, p in enumerate(pipes) if p.material == "pex" and p.fittings and not p.pex_fittings
    )
    named = {pipes[n] for n in which}
    return [which] if named and not named.isdisjoint(counted_pipes(job)) else []


def _worst_make(job: Job, pipe: Pipe) -> Pipe:
    usual = run_of(pipe, job.catalog)
    makes = (pipe._replace(pex_fittings=make) for make in job.catalog.pex_makes)
    runs = ((run_of(made, job.catalog), made) for made in makes)
    fitted = [
        (run.fittings_ft, made) for run, made in runs if set(run.unlisted) <= set(usual.unlisted)
    ]
    return max(fitted, key=lambda pair: pair[0])[1]


def _of_make(make: str) -> Callable[[Job, Pipe], Pipe]:
    def change(job: Job, pipe: Pipe) -> Pipe:
        made = pipe._replace(pex_fittings=make)
        listed = set(run_of(made, job.catalog).unlisted) <= set(run_of(pipe, job.catalog).unlisted)
        return made if listed else pipe

    return change


def _pex_make(job: Job, subjects: Sequence[tuple[int, ...]]) -> Doubt:
    makes = ", ".join(quoted(make) for make in job.catalog.pex_makes)
    return Doubt(
        "Which make of PEX fitting is used?",
        "No make is given, so the fittings are taken as Uponor ProPEX. Others lose up to twice "
        "as much.",
        f"Set {key('pex_fittings')}{either(f' to one of {makes}')}.",
        [
            OtherReading("with the worst make in the tables", _changing(subjects[0], _worst_make)),
            # More friction on the way to one sprinkler can help another, so each make is tried too.
            *(
                OtherReading(
                    f"with {quoted(make)} fittings", _changing(subjects[0], _of_make(make))
                )
                for make in job.catalog.pex_makes
            ),
        ],
    )


def _in_mm(job: Job) -> list[int]:
    return [
        index
        for index, pipe in enumerate(job.all_pipes)
        if pipe.size_mm and pipe.bore_in is None and (pipe.material or "").startswith(_PLASTICS)
    ]


def _metric_size(job: Job, which: Sequence[int]) -> Doubt:
    first = job.all_pipes[which[0]]

    def bore_in(pipe: Pipe, ratio: float) -> float | None:
        outside = pipe.size_mm
        return (outside - 2 * round_up(outside / ratio, 1)) / 25.4 if outside else pipe.bore_in

    def reading(ratio: float) -> OtherReading:
        def change(job: Job, pipe: Pipe) -> Pipe:
            return pipe._replace(bore_in=bore_in(pipe, ratio))

        inside = trimmed((bore_in(first, ratio) or 0.0) * 25.4, 1)
        return OtherReading(
            f"with an inside diameter of {inside} mm", _changing(set(which), change)
        )

    return Doubt(
        f"Is {first.size_mm} mm the outside diameter of "
        f"{pipe_names(job.all_pipes[n] for n in which)}?",
        f"{first.size_mm} mm is taken as nominal {first.size} in, but metric plastic pipe is "
        "named by its outside diameter, and is narrower.",
        f"Give {key('pipe.size')} in inches{either(', or give `bore`')}.",
        [reading(ratio) for ratio in _WALL_RATIOS],
    )


KINDS = (
    DoubtKind("node_spelling", _spelled_twice, _two_nodes),
    DoubtKind("pipe_twice", _twins, _pipe_twice),
    DoubtKind("pex_make", _no_make, _pex_make),
    DoubtKind("metric_size", _in_mm, _metric_size),
)
