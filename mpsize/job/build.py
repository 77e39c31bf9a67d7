"""From the keys of a job file to a checked Job."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from mpsize.catalog import Catalog
from mpsize.catalog.sprinklers import model_named
from mpsize.job import checks, model, placed, rated, schema
from mpsize.job.build_plan import build_plan
from mpsize.job.model import Job
from mpsize.job.schema import attributes
from mpsize.job.spelling import unify_names, with_loop_spellings
from mpsize.reading import parse
from mpsize.reading.fields import Reader, file_format, refuse_unfinished
from mpsize.values.errors import InputError, KeyPath, Problem
from mpsize.values.text import squeeze
from mpsize.values.wording import either

A_FORM = "This is a submitted form, not a job. " + either(
    "Use `mpsize check` on it.", "Open it under “Check a form”."
)

Describe = Callable[[KeyPath], str]
Row = dict[str, Any]


def build_job(
    data: Mapping[str, Any],
    catalog: Catalog,
    *,
    unsized: bool = False,
    unpiped: bool = False,
    text: str | None = None,
    describe: Describe | None = None,
) -> Job:
    """Raises InputError with every mistake. With `unsized`, pipes may leave their size out.

    With `unpiped`, the job is only for laying out: its sprinklers and piping may be unfinished.
    """
    reader = Reader(describe or partial(place_in_job, data))
    _refuse_at_once(data, reader)
    top = reader.table(dict(data), schema.JOB, ())
    tables = {
        key: reader.table(top[key], fields, (key,))
        for key, fields in schema.TABLES.items()
        if key in top
    }
    if isinstance(top.get("room"), list):
        top["room"] = [{"name": row} if isinstance(row, str) else row for row in top["room"]]
    rows = {key: list(reader.rows(top.get(key, []), f, key)) for key, f in schema.LISTS.items()}
    _match(tables.get("domestic", {}), "material", catalog.material, ("domestic",), reader)
    _match(top, "pex_fittings", catalog.pex_make, (), reader)
    for part in ("service", "pipe"):
        for index, row in enumerate(rows[part]):
            _finish_pipe(row, (part, index), top.get("pex_fittings"), catalog, reader)
    for index, row in enumerate(rows["device"]):
        if row.get("heater"):
            row.setdefault("name", "Water heater")
        elif "loss" not in row and not reader.faulty("device", index):
            message = "It is missing. Give its pressure loss in psi, from its data sheet."
            reader.complain(("device", index, "loss"), message)
    supply = tables.setdefault("supply", {})
    node, spellings = unify_names(supply, rows)
    supply["states_margin"] = "margin" in supply or "margin_percent" in supply
    layout = tables.get("layout", {})
    _match(layout, "material", catalog.material, ("layout",), reader)
    if "model" in layout and not model_named(catalog, layout["model"]):
        reader.complain(("layout", "model"), rated.unknown_model(catalog, layout["model"]))
    plan = build_plan(rows, layout, node, reader)
    stated = _elevations(top.get("elevation", {}), rows["node"], node, reader)
    nodes = (n._replace(elevation_ft=stated.get(n.name)) for n in plan.nodes)
    plan = plan._replace(nodes=tuple(nodes))
    heights = placed.heights_of(plan, stated, rows["sprinkler"])
    placed.measure(plan, heights, rows["pipe"], reader)
    for index, row in enumerate(rows["sprinkler"]):
        rated.look_up(row, plan.layout.model, catalog, ("sprinkler", index), reader)
    job = Job(
        standard=top.get("standard"),
        density=top.get("density"),
        hose_gpm=top.get("hose", 0.0),
        velocity_pressure=top.get("velocity_pressure", False),
        project=model.Project(**attributes(tables.get("project", {}))),
        supply=model.Supply(**attributes(supply)),
        services=tuple(map(_service, rows["service"])),
        meter=model.Meter(**tables["meter"]) if "meter" in tables else None,
        devices=tuple(model.Device(**attributes(row)) for row in rows["device"]),
        pipes=_pipes(rows["pipe"]),
        sprinklers=tuple(model.Sprinkler(**attributes(row)) for row in rows["sprinkler"]),
        design_areas=tuple(model.DesignArea(**row) for row in rows["design_area"]),
        elevations=heights,
        domestic=_domestic(tables.get("domestic", {}), reader),
        fixtures=tuple(model.Fixture(**attributes(row)) for row in rows["fixture"]),
        prices=_prices(top.get("prices", {}), catalog, reader),
        draws=tuple(model.Draw(**attributes(row)) for row in rows["draw"]),
        plan=plan,
        listed_network=top.get("listed_network", False),
        pex_fittings=top.get("pex_fittings"),
        catalog=catalog,
        text=text,
    )
    node_rows = {node(row["name"]): n for n, row in enumerate(rows["node"]) if "name" in row}
    if unpiped:
        reader.finish()
        return job
    checks.check_job(job, reader, unsized, node_rows)
    reader.finish()
    job = rated.with_ratings(job)
    if plan.nodes:
        job = placed.with_fittings(job)
        checks.check_pipes(job, reader, unsized)
        reader.finish()
    return with_loop_spellings(job, spellings)


def _refuse_at_once(data: Mapping[str, Any], reader: Reader) -> None:
    """Faults that would make every other complaint noise."""
    refuse_unfinished(data)
    for typed, value in data.items():
        key = schema.JOB.key(typed)
        if squeeze(typed) == "form":
            raise InputError(A_FORM)
        if key == "format":
            reader.value(file_format, value, ("format",))
        if key == "pipe" and isinstance(value, list) and len(value) > schema.MOST_PIPES:
            message = f"There are {len(value):,} pipes; the limit is {schema.MOST_PIPES:,}."
            raise InputError([Problem("pipe", message, ("pipe",))])
    reader.finish()


def place_in_job(data: Mapping[str, Any], path: KeyPath) -> str:
    """`pipe 3 (first → living), length` for ("pipe", 2, "length")."""
    if len(path) < 2 or not isinstance(path[1], int):
        in_table = path[:1] and path[0] in (*schema.TABLES, "elevation", "prices")
        words = [f"[{path[0]}]", *path[1:]] if in_table else path
        return " ".join(str(word)[:60] for word in words)
    rows: Any = next((rows for key, rows in data.items() if schema.JOB.key(key) == path[0]), [])
    if path[0] == "service" and not isinstance(rows, list):
        return " ".join(["[service]", *(str(word)[:60] for word in path[2:])])
    row = rows[path[1]] if isinstance(rows, list) else rows
    typed = {squeeze(key): value for key, value in row.items()} if isinstance(row, dict) else {}
    keys = {"pipe": ("from", "to"), "sprinkler": ("at",), "draw": ("at",)}.get(
        str(path[0]), ("kind", "name")
    )
    name = " → ".join(str(typed[key])[:40] for key in keys if isinstance(typed.get(key), str))
    title = f"{path[0]} {path[1] + 1}" + (f" ({name})" if name else "")
    return ", ".join([title, *(str(word)[:60] for word in path[2:])])


def _pipes(rows: list[Row]) -> tuple[model.Pipe, ...]:
    """There may be a great many, so they are made by place and not by keyword."""
    key_of = {attribute: key for key, attribute in schema.ATTRIBUTES.items()}
    keys, blank = [key_of.get(name, name) for name in model.Pipe._fields], model.Pipe()
    return tuple(model.Pipe._make(map(row.get, keys, blank)) for row in rows)


def _service(values: Row) -> model.Service:
    own = attributes({key: values.pop(key) for key in ("rise", "loss_per_100ft") if key in values})
    return model.Service(model.Pipe(**attributes(values)), **own)


def _match(row: Row, key: str, read: Callable[[Any], str], path: KeyPath, reader: Reader) -> None:
    """Give a name as the job's tables spell it."""
    if key in row:
        row[key] = reader.value(read, row[key], (*path, key))


def _finish_pipe(
    row: Row, path: KeyPath, make: str | None, catalog: Catalog, reader: Reader
) -> None:
    if row.get("material") not in catalog.materials:
        _match(row, "material", catalog.material, path, reader)
    if "size" in row:
        row["size"], metric = row["size"]
        if metric:
            row["size_mm"] = metric
    _match(row, "pex_fittings", catalog.pex_make, path, reader)
    if row.get("material") == "pex":
        row.setdefault("pex_fittings", make)


def _domestic(values: Row, reader: Reader) -> model.Domestic:
    if "controlling" in values:
        path = ("domestic", "controlling")
        fixture = reader.table(values["controlling"], schema.CONTROLLING, path)
        values["controlling"] = model.Controlling(**attributes(fixture))
    return model.Domestic(**attributes(values))


def _elevations(
    raw: object, nodes: list[Row], node: Callable[[str], str], reader: Reader
) -> dict[str, float]:
    """From [elevation] and from the rows of `node` alike."""
    given: list[tuple[KeyPath, str, float | None]] = [
        (("elevation", typed), typed, reader.value(parse.height, value, ("elevation", typed)))
        for typed, value in reader.items(raw, ("elevation",))
    ]
    given += [
        (("node", n, "name"), r["name"], r.get("elevation"))
        for n, r in enumerate(nodes)
        if "name" in r
    ]
    heights: dict[str, float] = {}
    seen = set()
    for path, typed, height in given:
        if (path[0], node(typed)) in seen or (node(typed) in heights and height is not None):
            reader.complain(path, "This node is listed twice. Keep one.")
        elif height is not None:
            heights[node(typed)] = height
        seen.add((path[0], node(typed)))
    return heights


def _prices(raw: object, catalog: Catalog, reader: Reader) -> dict[tuple[str, str], float]:
    prices: dict[tuple[str, str], float] = {}
    for typed, by_size in reader.items(raw, ("prices",)):
        material = reader.value(catalog.material, typed, ("prices", typed))
        for typed_size, value in reader.items(by_size, ("prices", typed)):
            path = ("prices", typed, typed_size)
            size = reader.value(parse.size, typed_size, path)
            price = reader.value(parse.between(parse.price, 0.001, 100_000), value, path)
            if material and size and reader.value(partial(catalog.section, material), size, path):
                if (material, size) in prices:
                    reader.complain(path, "This size has two prices. Keep one.")
                prices[material, size] = price
    return prices
