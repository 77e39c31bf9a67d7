"""Jobs for tests and benchmarks: the known cases, and seeded made-up ones."""

import random
import tomllib
from pathlib import Path

import mpsize
from mpsize.catalog import load_catalog
from mpsize.job.build import build_job
from mpsize.job.examples import example_names, example_text
from mpsize.reading.toml_text import dumps

CASES = Path(__file__).parent.parent / "cases"


def case(name):
    """The keys of a file in tests/cases, or of a shipped example."""
    path = CASES / f"{name}.toml"
    return tomllib.loads(path.read_text("utf-8") if path.exists() else example_text(name))


def job_of(data, **options):
    return build_job(data, load_catalog(), **options)


def worked(data):
    """The JSON data of a job."""
    return mpsize.to_dict(mpsize.calculate(job_of(data)))


def codes(result, level=None):
    return [f["code"] for f in result["findings"] if level in (None, f["level"])]


def saved(folder, data, name="job.toml"):
    path = folder / name
    path.write_text(dumps(data), encoding="utf-8")
    return path


def pipe(start, end, size="1", length=10, material="cpvc", **more):
    return {"from": start, "to": end, "material": material, "size": size, "length": length, **more}


def sprinkler(at, flow=13, pressure=7, elevation=0, **more):
    return {"at": at, "k": 4.9, "flow": flow, "pressure": pressure, "elevation": elevation, **more}


def one_run(**more):
    """One sprinkler, 13 gpm at 7 psi, on 100 ft of 1 in CPVC from a 60 psi valve."""
    data = {"standard": "13D", "pipe": [pipe("valve", "S", length=100)]}
    return data | {"sprinkler": [sprinkler("S")], "supply": {"pressure": 60}} | more


def house(seed, sprinklers=6, loops=0, material=None):
    """A 13D house with two pipes a sprinkler: a branching main, and a drop to each."""
    rng = random.Random(seed)
    material = material or rng.choice(["cpvc", "copper M", "copper L"])
    pipes, heads, mains = [], [], ["valve"]
    room = left = 0
    for number in range(sprinklers):
        if not left:
            room, left = room + 1, rng.choice([1, 2, 2, 3])
            feeder = rng.choice(mains[1 : max(2, len(mains) * 2 // 3)] or mains)
            height = rng.choice([9, 18])
        left -= 1
        tee = f"T{number}"
        turn = {rng.choice(["tee_run", "tee_branch"]): 1, "ell_90": rng.randint(0, 1)}
        size = "1-1/4" if number < 2 else "1"
        pipes.append(pipe(feeder, tee, size, rng.randint(6, 18), material, fittings=turn))
        drop = {"tee_branch": 1, "ell_90": rng.randint(0, 2)}
        pipes.append(
            pipe(tee, f"S{number}", "3/4", rng.randint(2, 24) / 2, material, fittings=drop)
        )
        listing = rng.choice([(13, 7), (13, 7), (13, 7), (17, 12), (20, 16.7)])
        heads.append(sprinkler(f"S{number}", *listing, height, compartment=f"Room {room}"))
        mains.append(tee)
        feeder = tee
    for _ in range(loops):
        pipes.append(pipe(*rng.sample(mains[1:], 2), "1", rng.randint(10, 30), material))
    return {
        "standard": "13D",
        "pipe": pipes,
        "sprinkler": heads,
        "fixture": [
            {"kind": kind, "at": rng.choice(mains[1:])}
            for kind in ("full bath group", "kitchen sink", "clothes washer", "hose bibb")
        ],
        "project": {"dwelling_units": rng.choice([1, 1, 2])},
        "supply": {"pressure": rng.randint(50, 78)},
        "service": {"material": "copper K", "size": "1-1/4", "length": rng.randint(20, 120)}
        | {"rise": rng.randint(-4, 6)},
        "meter": {"size": "1"},
        "domestic": {
            "code": rng.choice(["irc", "wisconsin"]),
            "controlling": {"pressure": 20, "elevation": 18, "length": rng.randint(30, 90)},
        },
    }


def hall(seed, sprinklers=12, loops=0):
    """A 13R house whose unlike sprinklers are all in one room."""
    rng, data = random.Random(seed), house(seed, sprinklers, loops) | {"standard": "13R"}
    for sprinkler in data["sprinkler"]:
        sprinkler |= {"compartment": "Hall", "elevation": rng.choice([9, 9, 12])}
        sprinkler |= {"k": rng.choice([3, 4.9, 5.8]), "flow": rng.choice([13, 17, 20])}
    data["meter"] = {"size": "2", "loss": 3}
    data["supply"] = {"pressure": rng.randint(60, 140), "residual": 55, "flow": 400}
    data["supply"] |= {"margin_percent": 10, "margin_of": rng.choice(["demand", "available"])}
    data["supply"] |= {"domestic_flow": 12, "domestic_at": f"T{seed % 5}"} if seed % 2 else {}
    return data


def grid(rows, columns, opened=6, seed=0):
    """An NFPA 13 mesh fed at one corner, with sprinklers open in the far one."""
    rng = random.Random(seed)
    pipes = [pipe("valve", "r0c0", "6", 20, "steel 40")]
    for r in range(rows):
        for c in range(columns):
            if c + 1 < columns:
                size = rng.choice(["1-1/2", "2"])
                pipes.append(pipe(f"r{r}c{c}", f"r{r}c{c + 1}", size, 10, "steel 40"))
            if r + 1 < rows:
                size = "4" if c in (0, columns - 1) else "1-1/2"
                pipes.append(pipe(f"r{r}c{c}", f"r{r + 1}c{c}", size, 12, "steel 40"))
    across = min(columns, 6)
    names = (f"r{rows - 1 - n // across}c{columns - 1 - n % across}" for n in range(opened))
    heads = [{"at": name, "k": 5.6, "area": 120, "elevation": 12} for name in names]
    return {"standard": "13", "density": 0.15, "pipe": pipes, "sprinkler": heads}


def domestic(**more):
    controlling = {"pressure": 20, "elevation": 0, "length": 100}
    return {
        "supply": {"pressure": 35},
        "domestic": {"code": "irc", "controlling": controlling, **more},
    }


def building(dwellings, **keys):
    """Apartments on risers of ten, each with a heater, a bathroom and a kitchen."""
    data = {"pipe": [], "device": [], "fixture": [], "elevation": {}}
    for unit in range(dwellings):
        riser, floor = divmod(unit, 10)
        feeder = f"U{unit - 1}" if floor else f"U{unit - 10}" if riser else "valve"
        at, heater, hot = f"U{unit}", f"WH{unit}", f"H{unit}"
        data["pipe"] += [
            pipe(feeder, at, "2" if floor else "4", 10, "copper L"),
            pipe(at, heater, "1", 5, "copper L"),
            pipe(heater, hot, "1", 15, "copper L"),
        ]
        data["elevation"] |= dict.fromkeys((at, heater, hot), 9 * floor)
        data["device"].append({"heater": True, "at": heater})
        kinds = ("bathroom", "kitchen sink", "dishwasher", "washer")
        data["fixture"] += [{"kind": kind, "at": at, "hot_at": hot} for kind in kinds]
    project = {"dwelling_units": dwellings}
    return data | {"supply": {"pressure": 79}, "project": project, "domestic": keys}


def piped_examples():
    """All but the one that has only its rooms."""
    return [name for name in example_names() if not name.endswith("-rooms")]
