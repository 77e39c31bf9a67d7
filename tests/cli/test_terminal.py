"""The prompts and progress bars, through a real terminal."""

import os
import subprocess
import sys

import pytest

import mpsize
from tests.support.forms import boxes
from tests.support.jobs import CASES, case, pipe, saved, sprinkler

pexpect = pytest.importorskip("pexpect", reason="this system has no pseudo-terminals")
# A numbered line of the summary looks like a question until its line end arrives.
PROMPT = r"\n  (?!\d+  )(\S[^\n]*): $"
FINISH = "Number of an answer to change"


def start(*arguments):
    words = ["-m", "mpsize", *map(str, arguments)]
    env = os.environ | {"TERM": "xterm"}
    child = pexpect.spawn(sys.executable, words, encoding="utf-8", timeout=120, env=env)
    child.delaybeforesend = None
    return child


def question(child):
    child.expect(PROMPT)
    return child.match[1]


def answer(child, answers, until=FINISH):
    """Answer by the first words of each question, else press Enter, up to the question `until`."""
    while not (asked := question(child)).startswith(until):
        child.sendline(
            next((text for words, text in answers.items() if asked.startswith(words)), "")
        )


def ending(child):
    text = child.read()
    child.close()
    return child.exitstatus, text


DUPLEX = {
    "Dwellings": "2", "Where the fixtures": "valve", "Water from": "Tank", "Low (cut-in)": "45 psi",
    "Sprinkler 1: height": "9'", "Sprinkler 1: pipe material": "Type M copper",
    "Sprinkler 1: pipe length": "3", "Sprinkler 1: fittings": "1 branch tee",
    "Sprinkler 2: listed flow": "20", "Sprinkler 2: listed pressure": "16,7",
    "Sprinkler 2: height": "9", "Sprinkler 2: pipe material": "copper m",
    "Sprinkler 2: pipe length": "18 ft 0 in", "Sprinkler 2: fittings": "2 ell_90, tee_run",
    "Segment 1: pipe material": "copper M", "Segment 1: pipe length": "60",
    "Segment 1: fittings": "4 ell_90, 1 ball valve",
}  # fmt: skip


def test_the_duplex_by_questions_with_a_typo_and_an_interruption(run, tmp_path):
    out = tmp_path / "job.toml"
    child = start("new", out)
    answer(child, DUPLEX, until="Sprinkler 1: pipe size")
    child.sendline("5/8")
    assert question(child).startswith("Sprinkler 1: pipe size")
    assert "does not come in 5/8" in child.before
    child.sendline("1")
    question(child)
    child.sendline("back")
    assert question(child).startswith("Sprinkler 1: pipe size")
    child.sendline("¾")
    question(child)
    child.sendintr()
    status, text = ending(child)
    assert (status, "answers are kept" in text, "Traceback" in text) == (2, True, False)
    assert "not all answered" in run("calc", out).stderr

    child = start("new", out)
    assert question(child).startswith("Sprinkler 1: pipe length")
    child.sendline("3")
    answer(child, DUPLEX)
    child.sendline("")
    status, text = ending(child)
    assert (status, "FAILS: 6.86 psi short" in text) == (1, True)


def test_a_domestic_only_job_with_an_answer_changed_at_the_end(tmp_path):
    child = start("new", tmp_path / "job.toml")
    answer(child, {"Sprinklers in": "0"})
    child.sendline("1")
    assert question(child).startswith("Project name")
    child.sendline("Łukasz [b]")
    assert question(child).startswith(FINISH)
    child.sendline("")
    assert ending(child)[0] == 0
    job = mpsize.load_job(tmp_path / "job.toml")
    assert (job.project.name, job.standard) == ("Łukasz [b]", None)
    assert mpsize.to_dict(mpsize.calculate(job))["water"]["wsfu"] == 18


def paper_order(data):
    """What an inspector types, reading the multipurpose form from top to bottom."""
    typed = boxes(data)
    top = (
        "project_name given_sprinklers given_two_family given_domestic_flow line_1 line_2 line_3 "
        "line_4 given_indoor_tank line_5 given_service_material given_service_size "
        "given_loss_per_100ft line_6 line_after_6 line_7 line_8 given_data_sheet "
        "line_9 line_10 line_11 line_12"
    )
    answers = [typed.get(box, "") for box in top.split()] + ["2", "3"]
    for column in data["column"]:
        head = "e" in column
        answers += [
            column.get(row, "")
            for row in ("size", "material", "gpm", "elevation" if head else "serves")
        ]
        answers.append(
            ", ".join(f"{count} {name}" for name, (count, _) in column["fittings"].items())
        )
        answers += [feet for _, feet in column["fittings"].values()]
        answers += ["", *(column[row] for row in ("length", *("abcdef" if head else "abc")))]
    return [*map(str, answers), *(typed[f"line_{line}"] for line in "ghij"), ""]


def test_a_paper_form_keyed_in_over_two_sittings(tmp_path):
    out = tmp_path / "form.toml"
    answers = paper_order(case("submitted-wrong-column"))
    child = start("check", "--enter", "multipurpose", "-o", out)
    for typed in answers[:40]:
        question(child)
        child.sendline(typed)
    question(child)
    child.close(force=True)
    child = start("check", "--enter", "multipurpose", "-o", out)
    for typed in answers[40:]:
        question(child)
        child.sendline(typed)
    assert ending(child)[0] == 1
    assert (
        mpsize.check_form(out).findings
        == mpsize.check_form(CASES / "submitted-wrong-column.toml").findings
    )


def test_questions_never_overwrite_a_finished_or_hand_edited_file(run, tmp_path):
    out = tmp_path / "job.toml"
    assert run("new", out, typed="Mine\n").exit_code == 2
    out.write_text(out.read_text().replace('name = "Mine"', 'name = "Edited"'))
    assert "edited since" in run("new", out, typed="\n").stderr and "Edited" in out.read_text()
    assert "exists already" in run("new", saved(tmp_path, case("house")), typed="\n").stderr


def test_a_long_search_shows_a_progress_bar(tmp_path):
    names = [f"S{n}" for n in range(46)]  # 163,185 sets
    data = {"standard": "13R", "pipe": [pipe("valve", name) for name in names]}
    data["velocity_pressure"] = True  # so that each is balanced by itself
    data["sprinkler"] = [sprinkler(name, compartment="Hall") for name in names]
    child = start("calc", saved(tmp_path, data))
    assert child.expect([r"Balancing design sets.*%", pexpect.EOF]) == 0
    child.close(force=True)


def test_version_help_and_completion(run):
    assert run("--version").stdout == f"mpsize {mpsize.__version__}\n"
    for command in ("new", "import", "calc", "size", "print", "check", "serve", "shortcut", "area"):
        assert f"Example: mpsize {command}" in run(command, "--help").stdout
    asking = {"_MPSIZE_COMPLETE": "complete_bash", "COMP_WORDS": "mpsize ca", "COMP_CWORD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "mpsize"], env=os.environ | asking, capture_output=True
    )
    assert done.stdout.split() == [b"calc"]


@pytest.mark.parametrize(("stored", "status"), [("300", "passes"), ("", "incomplete")])
def test_a_new_job_on_a_well_starts_without_doubts(tmp_path, stored, status):
    child = start("new", tmp_path / "job.toml")
    well = {"Water from": "well", "Pump curve": "0: 80; 40: 50", "Water stored": stored}
    answer(child, well | {"Low (cut-in)": "50", "Address": "1 Main St"})
    child.sendline("")
    ending(child)
    report = mpsize.calculate(mpsize.load_job(tmp_path / "job.toml"))
    assert (report.status, report.doubts, report.job.project.address) == (status, [], "1 Main St")
