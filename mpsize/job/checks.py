"""Mistakes that show only when a job's parts are held against each other.

A key that has had a complaint already is passed over, so that one slip gives one message.
"""

from collections.abc import Mapping

from mpsize.catalog.names import SPOKEN, material_label, pipe_label
from mpsize.job.checks_domestic import check_domestic, has_load
from mpsize.job.model import Job, Pipe
from mpsize.job.runs import run_of
from mpsize.reading.fields import Reader
from mpsize.values.errors import BadValue, KeyPath, suggest
from mpsize.values.text import listed
from mpsize.values.units import US
from mpsize.values.wording import either, key, quoted


def check_job(job: Job, reader: Reader, unsized: bool, node_rows: Mapping[str, int]) -> None:
    """`node_rows` says which row of `node` gave each node's height."""
    if job.plan.drawn and not job.pipes and not reader.faulty("pipe"):
        how = either("Run `mpsize layout` on it", "Press “Lay out”")
        reader.complain((), f"The rooms are drawn, but there is no piping yet. {how}.")
        return
    _check_scope(job, reader)
    _check_supply(job, reader)
    check_pipes(job, reader, unsized)
    nodes = {job.supply.at, *[p.start for p in job.pipes], *[p.end for p in job.pipes]}
    _check_reach(job, nodes, reader)
    _check_places(job, nodes, node_rows, reader)
    _check_devices(job, reader)
    _check_sprinklers(job, reader)
    check_domestic(job, reader)


def check_pipes(job: Job, reader: Reader, unsized: bool) -> None:
    for index, service in enumerate(job.services):
        _check_pipe(job, service.pipe, ("service", index), reader, unsized, needs_fittings=True)
    by_segments = job.domestic.method == "segments"
    for index, (pipe, fire) in enumerate(zip(job.pipes, job.topology.fire, strict=True)):
        _check_pipe(job, pipe, ("pipe", index), reader, unsized, fire or by_segments)


def _check_scope(job: Job, reader: Reader) -> None:
    if job.sprinklers and job.standard is None and not reader.faulty("standard"):
        reader.complain(("standard",), "A job with sprinklers needs one: 13D, 13R, 13 or P2904.")
    elif job.standard and not job.sprinklers and not reader.faulty("sprinkler"):
        message = (
            f"There is no sprinkler. Add one, or clear {key('standard')} for a domestic-only job."
        )
        reader.complain(("standard",), message)
    elif not (job.sprinklers or has_load(job) or job.domestic.controlling or reader.problems):
        reader.complain((), "There is nothing to calculate. Add sprinklers, fixtures or both.")


def _check_supply(job: Job, reader: Reader) -> None:
    supply, meter = job.supply, job.meter
    tabled = meter is None or meter.loss is not None or meter.size in job.catalog.meter_sizes
    by_size = job.domestic.method == "table" and not job.sprinklers
    if not (tabled or by_size or reader.faulty("meter")):
        sizes = listed(job.catalog.meter_sizes)
        message = (
            f"The table covers {sizes} in meters. For this one give {key('meter.loss')} from "
            "its maker."
        )
        reader.complain(("meter", "size"), message)
    if reader.faulty("supply"):
        return
    static, residual = supply.pressure_psi, supply.residual_psi
    test = {"pressure": static, "residual": residual, "flow": supply.flow_gpm}
    for name, value in test.items():
        if value is None and (residual, supply.flow_gpm) != (None, None):
            reader.complain(
                ("supply", name),
                "A flow test needs the static and residual pressures and the flow.",
            )
    if static is not None and residual is not None and residual > static:
        message = f"{residual:g} psi is above the static {static:g} psi. Are the two swapped?"
        reader.complain(("supply", "residual"), message)
    if supply.high_pressure_psi is not None and supply.high_pressure_psi < (static or 0):
        reader.complain(
            ("supply", "high_pressure"), f"It is below {key('supply.pressure')}, the low one."
        )
    if supply.pump_kind == "booster" and not supply.pump:
        reader.complain(("supply", "pump"), "It is missing. Give the pump's curve.")
    stores = supply.stored_gal is not None or supply.refill_gpm
    if supply.duration_min and not stores:
        reader.complain(("supply", "stored"), "It is missing. Give the gallons stored, even if 0.")
    if job.standard == "13" and stores and supply.duration_min is None:
        message = (
            "Under NFPA 13 it depends on the hazard. Give the "
            f"minutes{either('; see `mpsize area`')}."
        )
        reader.complain(("supply", "duration"), message)


def _check_pipe(
    job: Job, pipe: Pipe, path: KeyPath, reader: Reader, unsized: bool, needs_fittings: bool
) -> None:
    if pipe.pex_fittings and pipe.material != "pex" and not reader.faulty(*path):
        reader.complain((*path, "pex_fittings"), "This pipe is not PEX. Remove it.")
    if pipe.start and pipe.start == pipe.end:
        reader.complain((*path, "to"), "It starts and ends at the same node. Rename one end.")
    if reader.problems and reader.faulty(*path):
        keys = ("material", "size", "bore", "c", "fitting_length", "pex_fittings")
        if pipe == Pipe() or any(reader.faulty(*path, name) for name in keys):
            return
    if pipe.bore_in is None or pipe.c is None:
        if pipe.bore_in is not None and pipe.material is None:
            reader.complain(
                (*path, "c"), "A pipe given by its inside diameter needs its C factor too."
            )
            return
        if pipe.material is None:
            reader.complain((*path, "material"), f"It is missing. {_materials(job)}")
        if pipe.size is None and (not unsized or pipe.locked or pipe.bore_in):
            hint = (
                ""
                if unsized
                else either(" Or let `mpsize size` choose it.", " Or press “Choose sizes”.")
            )
            reader.complain((*path, "size"), f"It is missing. Give one, such as 3/4.{hint}")
        if pipe.material is None or pipe.size is None:
            return
    try:
        unlisted = run_of(pipe, job.catalog).unlisted
    except BadValue as error:
        reader.complain((*path, "size"), str(error))
        return
    if unlisted and needs_fittings and pipe.fitting_length_ft is None:
        what = (
            US.text(pipe_label(pipe.size, pipe.material))
            if pipe.material and pipe.size
            else "this pipe"
        )
        message = (
            f"No table gives a length for the {listed([SPOKEN[name] for name in unlisted])} in "
            f"{what}. "
            f"Add {key('pipe.fitting_length')}, with the equivalent feet from the maker's data."
        )
        reader.complain((*path, "fittings"), message)


def _materials(job: Job) -> str:
    return f"Choose from: {', '.join(map(material_label, job.catalog.materials))}."


def _check_reach(job: Job, nodes: set[str], reader: Reader) -> None:
    reached = job.topology.number
    if len(reached) == len(nodes) or reader.faulty("supply", "at"):
        return
    if "" in nodes:
        return
    if len(reached) == 1:
        message = (
            f"No pipe starts at {quoted(job.supply.at)}, where the water comes in. Start "
            "one there, "
            f"or set {key('supply.at')} to {quoted(job.pipes[0].start)}."
        )
        reader.complain(("pipe", 0, "from"), message)
        return
    fed = {pipe.end for pipe in job.pipes}
    dry = [(index, pipe) for index, pipe in enumerate(job.pipes) if pipe.start not in reached]
    for index, pipe in ([row for row in dry if row[1].start not in fed] or dry[:1])[:20]:
        near = suggest(pipe.start, job.topology.names[:500])
        message = f"Water cannot reach {quoted(pipe.start)}: no pipe joins it to the supply. {near}"
        reader.complain(("pipe", index, "from"), message)


def _check_places(job: Job, nodes: set[str], node_rows: Mapping[str, int], reader: Reader) -> None:
    if "" in nodes:
        return
    places: list[tuple[KeyPath, str | None]] = [
        *((("sprinkler", index, "at"), s.at) for index, s in enumerate(job.sprinklers)),
        *((("fixture", index, "at"), f.at) for index, f in enumerate(job.fixtures) if job.pipes),
        *((("fixture", index, "hot_at"), f.hot_at) for index, f in enumerate(job.fixtures)),
        *((("device", index, "at"), d.at) for index, d in enumerate(job.devices)),
        *((("draw", index, "at"), d.at) for index, d in enumerate(job.draws)),
        *(
            (("node", node_rows[n], "name") if n in node_rows else ("elevation", n), n)
            for n in job.elevations
        ),
        (("supply", "domestic_at"), job.supply.domestic_at),
    ]
    for path, node in places:
        if node and node not in nodes:
            reader.complain(
                path, f"No pipe reaches {quoted(node)}. {suggest(node, sorted(nodes)[:500])}"
            )


def _check_devices(job: Job, reader: Reader) -> None:
    net = job.topology
    for index, device in enumerate(job.devices):
        node = net.number.get(device.at or "", 0)
        if device.before_pump and node:
            message = "A device out in the piping is past the pump. Clear this, or its node."
            reader.complain(("device", index, "before_pump"), message)
        if device.outlet_psi is not None and node and net.loop_of[net.feed[node]] is not None:
            message = (
                "A reducing valve cannot be calculated inside a loop. Put it ahead of the loop."
            )
            reader.complain(("device", index, "at"), message)


def _check_sprinklers(job: Job, reader: Reader) -> None:
    seen: set[str] = set()
    for index, sprinkler in enumerate(job.sprinklers):
        at, path = sprinkler.at, ("sprinkler", index)
        if at in seen and at:
            message = f"{quoted(at)} has a sprinkler already. Give this one its own node and pipe."
            reader.complain((*path, "at"), message)
        elif at == job.supply.at:
            reader.complain(
                (*path, "at"), f"{quoted(at)} is the supply. Add a pipe to the sprinkler."
            )
        seen.add(at)
        if sprinkler.facing is not None and at not in job.plan.placed:
            reader.complain((*path, "facing"), "Its node is not on the plan. Clear this.")
        stated = sprinkler.elevation_ft
        if stated is not None and abs(job.elevations.get(at, stated) - stated) > 0.01:
            reader.complain(
                (*path, "elevation"),
                f"{either('[elevation]', 'Its node')} gives another height. Keep one.",
            )
        listing = sprinkler.flow_gpm or sprinkler.pressure_psi
        unrated = (
            job.standard == "13"
            and sprinkler.area_ft2
            and not (job.density or sprinkler.density or listing)
        )
        if unrated and not reader.faulty("density"):
            reader.complain(("density",), "It is missing. A sprinkler's area needs it.")
    for index, area in enumerate(job.design_areas):
        for name in area.sprinklers:
            if name not in seen and "" not in seen:
                message = (
                    f"There is no sprinkler {quoted(name)}. {suggest(name, sorted(seen)[:500])}"
                )
                reader.complain(("design_area", index, "sprinklers"), message)
