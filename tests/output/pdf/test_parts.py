from mpsize.output.pdf import parts
from mpsize.output.pdf.document import Document
from mpsize.sheets.blocks import Grid
from tests.support.pdf import texts


def test_a_note_never_stands_alone_on_a_page():
    counts = set()
    for count in range(44, 58):
        doc, rows = Document("letter", ""), [[f"row {n}", "1"] for n in range(1, count + 1)]
        grid = Grid("Pipes", ["Pipe", "ft"], "lr", rows, "A long remark. " * 30)
        pages = texts(doc.build(parts.section(doc, grid), "").data)
        assert "Pipe ft" in pages[-1] and f"row {count} 1 A long remark." in pages[-1]
        counts.add(len(pages))
    assert counts == {1, 2}
