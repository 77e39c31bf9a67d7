"""Printing, checking, sizing and the page."""

import statistics
from itertools import pairwise

import mpsize as api
from mpsize.job.write import job_data
from tests.benchmarks.engine import EMPTY
from tests.benchmarks.timing import call, mpsize, processes
from tests.support import browser, forms, jobs, plans
from tests.support.jobs import piped_examples

# Types a value, and waits for the verdict to change and be painted.
_EDIT = """(value) => new Promise((done) => {
  const field = document.querySelector('[data-path=\\'["supply","pressure"]\\']');
  const start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  }).observe(document.querySelector("#verdict"), { childList: true });
  field.value = value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
})"""

# Keeps the time of each frame.
_FRAMES = """() => {
  window.frames_ = [];
  const tick = (at) => { frames_.push(at); requestAnimationFrame(tick); };
  requestAnimationFrame(tick);
}"""


def pdf(folder):
    command = mpsize(
        "print", jobs.saved(folder, jobs.house(1, 26)), "-o", folder / "o.pdf", "--force"
    )
    ((seconds, _),) = processes(command)
    yield f"print, 26-sprinkler house: {seconds:.2f} s"


def check(folder):
    for seed in range(1000):
        name = "multipurpose" if seed % 4 else "water"
        jobs.saved(folder, forms.filled(jobs.house(seed), name)[0], f"{seed}.toml")
    ((seconds, _),) = processes(mpsize("check", folder), runs=3)
    yield f"check, 1,000 typed forms: {seconds:.2f} s"


def building(folder):
    for keys in ({"demand_method": "wdc"}, {"method": "segments"}, {}):
        data = jobs.building(200, code="ipc", **keys)
        seconds = call(lambda data=data: api.calculate(jobs.job_of(data)), runs=3)
        yield f"200 dwellings, 600 pipes, {keys or 'uniform'}, in process: {seconds:.2f} s"


def layout(folder):
    for label, width, depth in (("3,000 ft²", 50, 30), ("30,000 ft²", 158, 95)):
        houses = [
            plans.floor_plan(seed, width, depth) | {"supply": {"pressure": 80}} for seed in range(5)
        ]
        commands = (
            mpsize("layout", jobs.saved(folder, h, f"{n}.toml")) for n, h in enumerate(houses)
        )
        times = [seconds for seconds, _ in processes(*commands, runs=1)]
        rooms = statistics.median(len(house["room"]) for house in houses)
        yield (
            f"five houses of {label}, {rooms} rooms: median {statistics.median(times):.2f} s, "
            f"slowest {max(times):.2f} s"
        )


def size(folder):
    houses = [jobs.house(seed, 30) for seed in range(12)]
    commands = (mpsize("size", jobs.saved(folder, h, f"{n}.toml")) for n, h in enumerate(houses))
    in_turn = (each for command in commands for each in (["-c", EMPTY], command))
    both = [seconds for seconds, _ in processes(*in_turn, runs=5)]
    empty, times = statistics.median(both[::2]), both[1::2]
    proven = sum(api.choose_sizes(jobs.job_of(house)).proven for house in houses)
    yield (
        f"size, twelve 30-sprinkler, 60-pipe houses: median {statistics.median(times):.2f} s, "
        f"slowest {max(times):.2f} s; {proven} proven; "
        f"the median is {statistics.median(times) / empty:.2f} times an empty program's "
        f"{empty:.2f} s"
    )
    for name in piped_examples():
        found = api.choose_sizes(jobs.job_of(jobs.case(name)))
        yield (
            f"{name}: {found.cost:.2f} gal against {found.single_size_cost:.2f} in one size, "
            f"{100 * (1 - found.cost / found.single_size_cost):.0f}% saved"
        )


def room(folder):
    tree = jobs.case("plans/room-of-thirty")
    looped = tree | {"pipe": [*tree["pipe"], jobs.pipe("T5", "T7", length=20)]}
    for name, data in {
        "a tree": tree,
        "looped": looped,
        "looped, on too little pressure": looped | {"supply": {"pressure": 20}},
        "with a fixed flow": tree | {"draw": [{"at": "T2", "flow": 3}]},
        "with velocity pressure": tree | {"velocity_pressure": True},
        "with a device in the loop": looped | {"device": [{"at": "T7", "loss": 1}]},
    }.items():
        job = jobs.saved(folder, data)
        commands = mpsize("calc", job), mpsize("size", job, "--time-limit", 5)
        (calc, _), (sizing, _) = processes(*commands, runs=3)
        yield f"13R room of 30, {name}: calc {calc:.2f} s; size --time-limit 5, {sizing:.2f} s"


def page(folder):
    laid = next(
        job
        for n in range(99)
        if len((job := plans.laid_out(plans.floor_plan(n, 54, 32)).job).sprinklers) == 30
    )
    houses = (("typed", jobs.house(1, 30), (70, 30)), ("drawn", job_data(laid), (76, 30)))
    with browser.served() as address, browser.chromium() as chromium:
        for label, data, pressures in houses:
            tab = chromium.new_page(viewport={"width": 1366, "height": 768})
            tab.goto(address)
            tab.set_input_files("#file", jobs.saved(folder, data))
            tab.wait_for_selector("body:not([aria-busy]) .budget")
            passing, failing = (
                statistics.median(tab.evaluate(_EDIT, str(low + n / 10)) for n in range(15))
                for low in pressures
            )
            yield (
                f"edit, {label} house of 30 sprinklers: {passing:.0f} ms passing, {failing:.0f} "
                "ms failing"
            )
        x, y = browser.on_screen(tab, *laid.plan.placed["S1"].point)
        tab.mouse.move(x, y)
        tab.mouse.down()
        tab.evaluate(_FRAMES)
        tab.mouse.move(x + 120, y + 60, steps=90)
        gaps = sorted(b - a for a, b in pairwise(tab.evaluate("frames_")))
        yield f"drag: median {statistics.median(gaps):.0f} ms a frame, slowest {gaps[-1]:.0f} ms"
