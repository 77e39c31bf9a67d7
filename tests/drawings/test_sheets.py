"""Labels neither overlap nor leave their sheet, and a plan is true to its scale."""

import math
from itertools import combinations, pairwise

import pytest

import mpsize
from mpsize.drawings.picture import Label, Stroke
from mpsize.drawings.plan_sheet import plan_sheets
from mpsize.drawings.schematic import schematics
from mpsize.drawings.supply import supply_picture
from mpsize.output.pdf.document import Document
from mpsize.sheets.overview import project
from mpsize.values.units import US, Units
from tests.support.jobs import case, house, job_of, piped_examples
from tests.support.plans import floor_plan, laid_out


def label_box(label):
    width = Document("letter", "").measure(label.text, label.size, label.bold)
    left = label.x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    return left, label.y - 0.2 * label.size, left + width, label.y + 0.75 * label.size


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def clear_labels(picture):
    """Each label's text and box."""
    labels = [
        (shape.text, label_box(shape)) for shape in picture.shapes if isinstance(shape, Label)
    ]
    assert [(a[0], b[0]) for a, b in combinations(labels, 2) if overlap(a[1], b[1])] == []
    for text, (left, bottom, right, top) in labels:
        assert min(left, bottom) >= 0 and right <= picture.width and top <= picture.height, text
    return labels


DRAWN = [case(n) for n in (*piped_examples(), "plans/whole-house") if "pipe" in case(n)]
DRAWN += [house(seed, 7, seed % 3) for seed in range(12)] + [house(1, 26), house(2, 60, 2)]


@pytest.mark.parametrize("data", DRAWN, ids=range(len(DRAWN)))
def test_the_schematic_shows_every_node_and_no_label_meets_another_or_a_pipe(data):
    report, shown = mpsize.calculate(job_of(data)), set()
    for picture in schematics(report, US):
        labels = clear_labels(picture)
        shown |= {text for text, _ in labels}
        assert picture.width <= 760
        for stroke in (shape for shape in picture.shapes if isinstance(shape, Stroke)):
            for (x0, y0), (x1, y1) in pairwise(stroke.points):
                line = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
                assert not any(overlap(line, box) for _, box in labels)
    assert set(report.job.topology.names) <= shown
    clear_labels(supply_picture(report.job, US))


def test_the_supply_diagram_is_in_the_waters_order():
    data = case("verdicts/booster-after-preventer")
    data["device"][0]["before_pump"] = True
    words = " ".join(text for text, _ in clear_labels(supply_picture(job_of(data), US)))
    order = [
        words.index(name)
        for name in (data["device"][0]["name"].split()[0], "Booster", "Control", "sprinkler")
    ]
    assert order == sorted(order)


@pytest.mark.parametrize("seed", [None, *range(4)])
@pytest.mark.parametrize(
    ("units", "paper"), [(US, None), (US, "letter"), (Units(metric=True), "a4")]
)
def test_a_plan_sheet_names_every_sprinkler_and_tee(seed, units, paper):
    report = (
        laid_out(floor_plan(seed)).report
        if seed is not None
        else mpsize.calculate(job_of(case("two-story")))
    )
    room = Document(paper or "letter", "", large_plans=paper is None).plan_room
    sheets, _ = plan_sheets(report.job, units, room, project(report, units).rows, ["S1"])
    shown = {text for sheet in sheets for text, _ in clear_labels(sheet)}
    assert {name for name in report.job.topology.names if not name.endswith(" hot")} <= shown


def test_a_known_length_measures_true_on_the_shapes():
    (sheet,), _ = plan_sheets(job_of(case("plans/plan-two-rooms")), US, (1144, 693), [], [])
    runs = [
        math.dist(*s.points)
        for s in sheet.shapes
        if isinstance(s, Stroke) and s.width > 1.5 and len(s.points) == 2
    ]
    assert "1/4″ = 1′-0″" in {shape.text for shape in sheet.shapes if isinstance(shape, Label)}
    # 14 and 16.25 ft, at a quarter of an inch of 72 points to the foot.
    assert runs[:2] == pytest.approx([14 * 18, 16.25 * 18])
