import io
import re
from itertools import pairwise

import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader

import mpsize
from mpsize.reading.drawing import data_url
from mpsize.values.units import Units
from tests.support.jobs import (
    CASES,
    case,
    grid,
    job_of,
    one_run,
    pipe,
    piped_examples,
    saved,
    sprinkler,
)
from tests.support.pdf import printed, texts


def test_the_numbers_read_back_from_their_pages():
    summary, water, multipurpose, balanced, *rest = texts(printed(case("house")).data)
    pipes = drawn = bought = " ".join([balanced, *rest])
    for words in ("PASSES: 23.27 psi to spare", "M1 and M2", "Kitchen", "From memory", "License"):
        assert words in summary
    assert "57.19 psi" in water and "21.44 psi/100 ft" in water
    for row in ("16 21 11 70 23", "0.095 0.095 0.031 0.111 0.051", "1.52 2.00 0.34 7.77 1.17"):
        assert row in multipurpose
    assert "Pressure required (g + h) 9.28 psi + 18.11 psi 27.39 psi" in multipurpose
    assert "☒ Two sprinklers" in multipurpose and multipurpose.count("Qty. Equiv.") == 6
    assert "26.61 gpm at 36.73 psi" in balanced and "27.75" in pipes
    assert "main bed" in drawn and "CPVC 3/4 67 ft" in bought


@pytest.mark.parametrize("name", piped_examples())
def test_every_page_renders_within_its_margins_and_is_numbered(name):
    pdf = printed(case(name)).data
    pages = texts(pdf)
    for number, (text, page) in enumerate(zip(pages, pypdfium2.PdfDocument(pdf), strict=True), 1):
        assert f"Page {number} of {len(pages)}" in text and f"mpsize {mpsize.__version__}" in text
        assert case(name)["project"]["name"] in text and "FAILS:" not in text
        picture = page.render(scale=1).to_pil().convert("RGB")
        red, green, blue = (band.tobytes() for band in picture.split())
        assert red == green == blue, "it must be black and white"
        left, top, right, bottom = picture.convert("L").point(lambda v: v < 200).getbbox()
        width, height = page.get_size()
        assert left >= 36 and top >= 18 and right <= width - 36 and bottom <= height - 18


def test_a_failing_job_is_marked_on_every_page(run, tmp_path):
    result = run("print", CASES / "duplex-unbalanced.toml", "-o", tmp_path / "out.pdf")
    assert result.exit_code == 1
    assert all("FAILS: DO NOT BUILD" in text for text in texts(tmp_path / "out.pdf"))


def test_more_than_four_segments_continue_on_another_sheet():
    nodes = ["valve", *"abcdef", "S"]
    pipes = [pipe(a, b, ("1", "3/4")[n % 2]) for n, (a, b) in enumerate(pairwise(nodes))]
    _, first, second, *_ = texts(printed(one_run(pipe=pipes)).data)
    assert "Segment 4" in first and "Segment 5" not in first
    assert "continued" in second and "Segment 6" in second


def test_names_print_as_typed_and_long_text_wraps():
    name, address = "Łukasz <b>O’Neil</b> & Nguyễn", " ".join(f"word{n}" for n in range(150))
    data = case("house") | {"project": {"name": name, "address": address}}
    data["sprinkler"][0]["compartment"] = "<i>Den</i> " + "x" * 100
    pdf = printed(data)
    assert all(name in text for text in texts(pdf.data)) and not pdf.warnings
    assert address in texts(pdf.data)[0] and "<i>Den</i>" in texts(pdf.data)[0]


def test_a_character_that_the_font_lacks_gets_a_warning(run, tmp_path):
    result = run(
        "print", saved(tmp_path, one_run(project={"owner": "王"})), "-o", tmp_path / "o.pdf"
    )
    assert (result.exit_code, "U+738B" in result.stderr) == (0, True)


def test_a4_and_metric():
    pdf = printed(case("tree"), Units(metric=True), "a4").data
    assert pypdfium2.PdfDocument(pdf)[0].get_size() == pytest.approx((595.3, 841.9), abs=0.1)
    assert "L/min at 1.90" in texts(pdf)[0] and not re.search(
        r"\b(psi|gpm)\b", " ".join(texts(pdf))
    )


def test_the_pdf_reopens_as_its_job(run, tmp_path):
    run("print", CASES / "house.toml", "-o", tmp_path / "out.pdf")
    assert (
        run("calc", tmp_path / "out.pdf", "--json").stdout
        == run("calc", CASES / "house.toml", "--json").stdout
    )
    assert PdfReader(tmp_path / "out.pdf").attachments["job.toml"] == [
        (CASES / "house.toml").read_bytes()
    ]


def test_an_existing_or_unwritable_output_is_refused_and_nothing_is_left(
    run, tmp_path, monkeypatch
):
    out = tmp_path / "out.pdf"
    out.write_text("mine")
    assert "--force" in run("print", CASES / "house.toml", "-o", out).stderr
    assert (
        "does not exist" in run("print", CASES / "house.toml", "-o", tmp_path / "no/x.pdf").stderr
    )
    assert run("print", out, "-o", out, "--force").exit_code == 2

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    result = run("print", CASES / "house.toml", "-o", out, "--force")
    assert (result.exit_code, "No space left" in result.stderr) == (2, True)
    assert (list(tmp_path.iterdir()), out.read_text()) == ([out], "mine")


def test_a_large_network_shows_its_governing_path_only():
    pages = texts(printed(grid(30, 30, 12)).data)
    (drawn,) = (text for text in pages if "Not to scale" in text)
    assert "only the most demanding path" in drawn and len(pages) < 24


def test_a_plan_sheet_is_11_by_17_and_measures_true_in_print():
    page = pypdfium2.PdfDocument(printed(case("plans/plan-two-rooms"), paper=None).data)[1]
    assert page.get_size() == (1224, 792) and "1/4″ = 1′-0″" in page.get_textpage().get_text_range()
    picture = page.render(scale=4).to_pil().convert("L").crop((200, 240, 4100, 1300))
    left, _, right, _ = picture.point(lambda value: value < 100).getbbox()
    # The house is 46 ft wide, which is 11.5 in.
    assert (right - left) / 4 / 72 == pytest.approx(11.5, abs=0.02)


@pytest.mark.parametrize("beside", [True, False])
def test_the_architects_drawing_lies_faintly_beneath(tmp_path, beside):
    data, image = case("plans/plan-two-rooms"), Image.new("L", (460, 140), 255)
    image.paste(0, (20, 10, 50, 40))
    image.save(tmp_path / "plan.png")
    data["level"][0] |= {"drawing": "plan.png" if beside else data_url(image), "scale": 0.1}
    report = mpsize.calculate(mpsize.load_job(saved(tmp_path, data)))
    assert mpsize.write_pdf(report, tmp_path / "out.pdf") == []
    picture = (
        pypdfium2.PdfDocument(tmp_path / "out.pdf")[1]
        .render()
        .to_pil()
        .convert("L")
        .crop((50, 60, 1025, 725))
    )
    left, top, _, _ = picture.point(lambda value: value < 150).getbbox()
    # The square's middle is 3.5 ft from the left wall and 2.5 ft from the top one.
    assert 160 < picture.getpixel((left + 63, top + 45)) < 200
    assert picture.getpixel((left + 110, top + 45)) == 255
    assert mpsize.check_form(tmp_path / "out.pdf").accepted
    (tmp_path / "plan.png").unlink()
    assert len(mpsize.write_pdf(report, tmp_path / "out.pdf", force=True)) == beside


def test_the_contents_and_bookmarks_point_to_their_pages():
    pdf = printed(case("two-story"), paper=None).data
    reader, pages = PdfReader(io.BytesIO(pdf)), texts(pdf)
    starts = {item.title: reader.get_destination_page_number(item) for item in reader.outline}
    assert list(starts.values())[:4] == [1, 2, 3, 4] and "Multipurpose" in list(starts)[4]
    for title, page in starts.items():
        assert title.removeprefix("Plan: ") in pages[page]
        assert re.search(
            f"\\b{page + 1} ?{re.escape(title)}|{re.escape(title)} ?{page + 1}\\b", pages[0]
        )
    kinds = {name: field["/FT"] for name, field in reader.get_fields().items()}
    assert kinds == {"signature": "/Sig", "license_number": "/Tx", "signed_on": "/Tx"}


def test_both_calculations_and_the_bucket_test():
    data = one_run(
        pipe=[pipe("valve", "A", length=100), pipe("A", "B", length=0.001)],
        sprinkler=[sprinkler(name, compartment="Den") for name in "AB"],
    )
    pages = texts(printed(data).data)
    assert "26.00 gpm" in next(page for page in pages[1:] if "worst two-sprinkler case" in page)
    # 7.04 psi at the sprinkler, and 4.52 × 13^1.85 ÷ (150^1.85 × 1.101^4.87) × 100 ft = 3.07.
    assert "13.00 gpm at 10.11 psi" in next(
        page for page in pages[1:] if "Worst one-sprinkler" in page
    )
    # Alone on 60 psi, Q = 32.3 gpm solves (Q ÷ 4.9)² + 3.07 (Q ÷ 13)^1.85 = 60.
    assert re.search(r"2 [AB] Den 4.9 6.5 16.1 ", pages[-1])


def test_every_pipe_of_a_whole_house_is_scheduled_and_the_details_are_printed():
    data = case("plans/whole-house")
    details = {"contractor": "Q1", "phone": "Q2", "permit": "Q3", "parcel": "Q4", "edition": "2022"}
    data["project"] = details
    data["supply"] |= {"source": "Q5", "date": "Q6"}
    first, *rest = texts(printed(data).data)
    assert all(words in first for words in ("Q1", "Q2", "Q3", "Q4", "13D (2022)", "Q5, Q6"))
    assert all(f"{p['from']} → {p['to']} {p['size']} PEX" in " ".join(rest) for p in data["pipe"])


@pytest.mark.parametrize("name", ["domestic-only", "upc-house", "apartments"])
def test_a_job_without_sprinklers_stays_short(name):
    assert len(texts(printed(case(name)).data)) <= 3


@pytest.mark.parametrize("name", piped_examples())
def test_our_own_packages_pass_the_check(tmp_path, name):
    mpsize.write_pdf(mpsize.calculate(job_of(case(name))), tmp_path / "out.pdf")
    assert mpsize.check_form(tmp_path / "out.pdf").accepted
