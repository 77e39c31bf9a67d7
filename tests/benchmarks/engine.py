"""`calc` against an empty program, and the solver against EPANET."""

import json
import warnings

from mpsize.hydraulics.balanced import search
from mpsize.hydraulics.design_sets import design_sets, least_flow
from mpsize.hydraulics.system import System
from tests.benchmarks.timing import call, mpsize, processes
from tests.support import jobs, oracle
from tests.support.slips import sound_house

EMPTY = """
import typer
from rich.console import Console
typer.run(lambda: Console().print("hello"))
"""
EPANET = """
import json, sys, warnings
from tests.support.oracle import Epanet
warnings.simplefilter("ignore")
net = Epanet(sys.argv[1])
net.open_sprinklers(json.loads(sys.argv[2]))
print(net.demand())
"""


def _opened(job, chosen):
    return [(s.at, s.k, (least_flow(job, s) / s.k) ** 2) for s in chosen.sprinklers]


def house(folder):
    for label, pressure in (("passing", 75), ("failing", 35)):
        data = sound_house(1, 26) | {"standard": "13D", "supply": {"pressure": pressure}}
        command = mpsize("calc", jobs.saved(folder, data))
        (empty, _), (ours, peak) = processes(["-c", EMPTY], command, runs=21)
        yield (
            f"calc, {label} 26-sprinkler house: {ours:.3f} s, {peak:.0f} MB; "
            f"empty typer + rich program {empty:.3f} s; ratio {ours / empty:.2f}"
        )


def grid(folder):
    data = jobs.grid(100, 100, 30)
    job = jobs.job_of(data)
    (folder / "grid.inp").write_text(oracle.input_for(job))
    opened = json.dumps(_opened(job, design_sets(job)[0]))
    (theirs, _), (ours, peak) = processes(
        ["-c", EPANET, folder / "grid.inp", opened],
        mpsize("calc", jobs.saved(folder, data), "--json"),
        runs=21,
    )
    yield (
        f"100 x 100 grid, 30 open: {ours:.2f} s, {peak:.0f} MB; EPANET {theirs:.2f} s; "
        f"ratio {ours / theirs:.2f}"
    )


def sets(folder):
    warnings.simplefilter("ignore")
    for loops in (3, 6, 12):
        job = jobs.job_of(jobs.house(1, 60, loops))
        (folder / "house.inp").write_text(oracle.input_for(job))
        chosen = design_sets(job)

        def epanet(job=job, chosen=chosen):
            net = oracle.Epanet(folder / "house.inp")
            for design_set in chosen:
                net.open_sprinklers(_opened(job, design_set))
                net.demand()
            net.close()

        ours = call(lambda job=job, chosen=chosen: search(System(job), chosen))
        theirs = call(epanet)
        yield (
            f"{len(chosen)} design sets, 60 sprinklers, {loops} loops: {ours * 1000:.1f} ms; "
            f"EPANET {theirs * 1000:.1f} ms; ratio {ours / theirs:.2f}"
        )


def scaling(folder):
    results = []
    for side in (70, 221):
        data = jobs.grid(side, side, 30)
        path = jobs.saved(folder, data)
        results.append((len(data["pipe"]), *processes(mpsize("calc", path, "--json"), runs=3)[0]))
    (few, quick, small), (many, slow, large) = results
    yield (
        f"{few:,} to {many:,} pipes: {quick:.2f} to {slow:.2f} s ({slow / quick:.1f} times), "
        f"{small:.0f} to {large:.0f} MB ({large / small:.1f} times)"
    )
