"""What the typesetter makes of a dossier: tags, text that stays text, and tables that fit."""

import json
import re
from collections import Counter
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from dossiers.content.assembly import assemble
from dossiers.integrity import proof
from dossiers.integrity.checking import check
from dossiers.pdf import printing
from dossiers.pdf.rendering import body_of, context_of
from dossiers.writing import glossary_of, pdf_of
from hazards.models import Hazard
from records.framework.display import status
from tests.dossiers.reading import CONTROL, pages_of, text_of


def tags_of(element):
    element = element.get_object()
    if isinstance(element, list):
        for each in element:
            yield from tags_of(each)
    elif isinstance(element, dict) and "/S" in element:
        yield element
        if "/K" in element:
            yield from tags_of(element["/K"])


def test_a_standard_dossier_is_tagged_with_table_headers_and_descriptions_of_charts(line):
    reader = PdfReader(BytesIO(pdf_of(assemble(line))))
    root = reader.trailer["/Root"]
    tags = list(tags_of(root["/StructTreeRoot"]["/K"]))
    kinds = Counter(each["/S"] for each in tags)
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == "en-US"
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "A")
    assert kinds["/H1"] > 5 and kinds["/TH"] > kinds["/Table"] > 3
    # All but the row of figures in the summary.
    assert kinds["/THead"] >= kinds["/Table"] - 1
    (diagram,) = [each["/Alt"] for each in tags if each["/S"] == "/Figure"]
    assert diagram == "Track diagram of EX. 1 circuit: 1 unsafe."


def test_the_glossary_has_the_terms_that_are_used_and_no_others(line):
    def glossary():
        told = body_of(context_of(assemble(line, sections=["hazards"]), CONTROL), glossary_of)
        return told.rpartition("Appendix A. Glossary")[2]

    assert "Cant deficiency" not in glossary()
    Hazard.objects.update(title="Too much cant deficiency")
    assert "Cant deficiency" in glossary()


@pytest.mark.parametrize(
    "text",
    [
        '#panic("no") #read("/main.typ") #import "@preview/none:0.1.0"',
        r'$x$ @a <b> \ \" \u{41} ] [ */ /* // _a_ *b* `c` = d -- ~ "',
        "Путь Ωμέγα",
    ],
)
def test_a_records_text_is_never_markup(line, text):
    Hazard.objects.update(title=text)
    line.agency = text
    line.save()
    first = pages_of(pdf_of(assemble(line, sections=["hazards"])))[0]
    assert f"Hazard H-1: {text}" in first and first.count(text[:20]) >= 3


def test_a_character_that_no_font_has_still_gives_a_dossier_with_its_data(line):
    Hazard.objects.update(title="Odd \U0010fffd \x07 \u0378")
    pdf = pdf_of(assemble(line, sections=["hazards"]))
    assert "Odd" in pages_of(pdf)[0] and "\u0378" in proof.embedded(pdf)["dossier.json"].decode()
    check(pdf)


def test_a_long_word_and_a_cell_longer_than_a_page_lose_nothing():
    words = " ".join(f"w{number}" for number in range(4000))
    pdf = printing.pdf_of(f"<table><tr><td>{'X' * 400}</td><td>{words}</td></tr></table>")
    told = " ".join(pages_of(pdf))
    assert len(re.findall(r"w\d+", told)) == 4000 and told.count("X") == 400


def test_a_dossier_of_the_second_format_still_verifies_and_prints():
    old = (Path(__file__).parent / "format-2.pdf").read_bytes()
    checked = check(old)
    assert checked.manifest["format"] == 2 and "It is a draft: nobody issued it." in checked.lines
    told = text_of(json.loads(proof.embedded(old)["dossier.json"]))
    assert "A work train vanished from the display" in told and "findings are open" in told


def test_an_earlier_dossier_of_the_third_format_still_verifies_and_prints():
    old = (Path(__file__).parent / "format-3.pdf").read_bytes()
    checked = check(old)
    assert checked.manifest["format"] == 3
    assert "Safe braking, run 2: repeated, with the same results." in checked.lines
    assert "The worst is 407T-411T" in text_of(json.loads(proof.embedded(old)["dossier.json"]))


def test_every_tone_of_a_status_has_a_shape_of_its_own():
    words = "ok", "medium", "serious", "high", "retired", "unknown"
    (page,) = pages_of(printing.pdf_of("".join(f"<p>{status(word)}</p>" for word in words)))
    assert page == "✓ OK ▲ Medium ◆ Serious ✕ High ■ Retired ○ Unknown"
