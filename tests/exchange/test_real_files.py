"""Files as people keep them, each with the result that its author meant."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from assets.models import Circuit, Location, Manufacturer, Specification
from records.history.acts import acting
from tabular import TableError
from tabular.writing import write_workbook
from tests.assets import make
from tests.exchange.conftest import FILES
from tests.tabular.forms import xlsx


def calc(name, file, *options):
    out, warnings = StringIO(), StringIO()
    call_command("calc", name, str(FILES / file), "--format=json", *options, stdout=out, stderr=warnings)
    return json.loads(out.getvalue()), warnings.getvalue()


def test_a_unit_in_a_number_format_is_read():
    (curve,), _ = calc("curves", "a2-format-unit-curves.xlsx")
    assert curve["vmax_mph"] == pytest.approx(((10 / 25.4 + 3) / (0.0007 * 2)) ** 0.5)


def test_a_prefix_or_a_plus_in_a_number_format_is_read(fx):
    def marker(book, sheet):
        sheet.write(1, 1, 31125, book.add_format({"num_format": '0"+"00'}))

    fx.load("hazards", "a2-format-id-hazards.xlsx")
    fx.load("circuits", xlsx([["circuit", "marker"], ["K1-10"]], edit=marker))
    assert fx.rows("hazards", "hazard") == ["HZ-041"]
    assert fx.rows("circuits", "marker", circuit="K1-10") == ["311+25"]


@pytest.mark.parametrize("mapping", [{}, {"value": "Value (min)"}])
def test_a_setting_is_converted_from_its_headers_unit(fx, mapping):
    fx.load("settings", "a3-header-unit-settings.csv", mapping=mapping)
    assert fx.rows("settings", "value") == ["180"]


def test_an_average_is_not_a_stop():
    result, warnings = calc("brake-tests", "a4-average-row-brake.csv", "--design-rate=1.5")
    assert (result["n"], result["verdict"]) == (298, "sample_too_small")
    assert "row 300" in warnings and "Average" in warnings


def test_headings_subtotals_and_footnotes_are_not_circuits(bare):
    warnings = bare.warnings("circuits", "a4-footer-rows-circuits.csv")
    assert bare.rows("circuits", "circuit") == ["K2-10"]
    assert all(f'"{text}"' in warnings for text in ("TRACK 2", "Subtotal", "* measured in May"))


def test_merged_ratings_hold_for_each_row(fx):
    fx.load("hazards", "a5-merged-hazards.xlsx")
    assert fx.rows("hazards", "severity", "probability") == [("1", "C"), ("1", "C")]


def test_a_placeholder_is_no_maker(builtin, fx):
    assert not fx.load("installations", "a6-unknown-maker.csv").also
    mixed = dict(fx.rows("configurations", "circuit", "mixed"))
    assert (mixed["K1-40"], mixed["K1-60"]) == (None, None)
    assert fx.rows("data-quality", "circuit", flaw="unknown_maker") == ["K1-40", "K1-60"]


def test_makers_match_without_punctuation_and_a_placeholder_is_no_serial(builtin, fx):
    makers = ["US & S", "G.R.S.", "GRS / Alstom", '""""']
    rows = "".join(f"K1-{n}0,tx_module,N/A,{maker}\n" for n, maker in enumerate(makers, 1))
    fx.load("installations", "circuit,slot,serial,manufacturer\n" + rows)
    assert Manufacturer.objects.count() == 2
    assert fx.rows("installations", "manufacturer", "serial") == [
        ("US&S/Ansaldo", ""),
        *[("GRS/Alstom", "")] * 3,
    ]
    assert "more than one maker" in fx.refusal(
        "installations", "circuit,slot,maker\nK1-90,tx_bond,GRS / US&S\n"
    )


def test_look_alike_codes_are_one_code_in_an_import(fx):
    assert str(fx.load("circuits", "a7-lookalike-codes.csv")) == "0 added, 2 changed, 0 unchanged"
    assert fx.rows("circuits", "circuit", "length_ft")[:2] == [("K1-10", 510), ("K1-20", 520)]
    assert Location.objects.count() == 1
    assert "Row 2 has the same hazard" in fx.refusal("hazards", "hazard,title\nH‑1,A\nh–1,A\n")
    fx.load("hazards", "hazard,title\nH-1,A\n")
    assert (
        str(fx.load("hazards", "hazard,title,assets\nh‑1,A,k1 - 10\n")) == "0 added, 1 changed, 0 unchanged"
    )


def test_look_alike_codes_are_one_code_in_the_api_and_in_search(fx, as_role):
    engineer = as_role("engineer")
    answer = engineer.post(
        "/api/v1/circuits/", {"line": "fx", "code": "k1‑10"}, content_type="application/json"
    )
    assert (answer.status_code, "K1-10 is on record" in answer.text) == (400, True)
    assert "K1-10" in engineer.get("/circuits/?q=K1‑10").text


def test_look_alikes_on_record_still_open_and_are_listed(fx):
    with acting(None):
        Circuit.objects.create(line=make.line("FX"), code="k1-10")
    assert fx.rows("look-alikes", "codes") == ["K1-10;k1-10"]
    assert str(fx.load("circuits", "circuit,track\nK1-10,1\nk1-10,2\n")) == "0 added, 1 changed, 1 unchanged"
    assert "It could be" in fx.refusal("circuits", "circuit,track\nK1‑10,1\n")


def test_ids_that_a_spreadsheet_changed_are_refused(fx):
    assert (
        fx.refusal("installations", "a8-excel-mangled-ids.xlsx").count("A spreadsheet changed this id") == 3
    )


def test_a_hidden_row_is_named(fx):
    assert "row 2: The row is hidden" in fx.warnings("hazards", "a9-hidden-row.xlsx")


def test_two_columns_that_could_be_one_field_need_a_choice(fx):
    assert "--map severity=C or --map severity=E" in fx.refusal("hazards", "b2-initial-severity.csv")
    fx.load("hazards", "b2-initial-severity.csv", mapping={"severity": "C", "probability": "4"})
    assert fx.rows("hazards", "severity", "probability") == [("1", "B")]


@pytest.mark.parametrize("header", ["Span (chains)", "Span chains", "Span in links"])
def test_an_unknown_unit_is_refused_until_it_is_named(fx, header):
    table, mapping = f"circuit,{header}\nK1-10,100\n", {"length_ft": header}
    assert "--unit length_ft=" in fx.refusal("circuits", table, mapping=mapping)
    fx.load("circuits", table, mapping=mapping, units={"length_ft": "yd"})
    assert fx.rows("circuits", "length_ft", circuit="K1-10") == [300]


def test_neighbors_between_commas_are_split_or_refused(fx):
    fx.load("circuits", "b4-comma-neighbours.csv")
    assert fx.rows("circuits", "left", circuit="K1-50") == ["K1-30;K1-40"]
    assert '";"' in fx.refusal("circuits", 'circuit,left\nK1-50,"K1-40, Z"\n')


def test_an_installation_in_the_future_is_refused(fx):
    assert "2048-06-15, which is in the future" in fx.refusal("installations", "b5-two-digit-future.csv")


def test_an_id_that_repeats_in_an_api_reply_is_merged(bare):
    assert "Ids that appear twice" in bare.warnings("circuits", "c1-api-repeated-id.json")
    assert bare.rows("circuits", "right", circuit="9001") == ["9002"]


@pytest.mark.parametrize(
    ("file", "mapping", "row"),
    [
        ("c2-two-row-header.xlsx", {}, ("HZ-41", "2", "D")),
        ("c2-repeated-headers.csv", {}, ("HZ-42", "1", "B")),
        ("c2-repeated-headers.csv", {"probability": "6"}, ("HZ-42", "1", "E")),
        ("c2-repeated-headers.csv", {"probability": "Residual Likelihood"}, ("HZ-42", "1", "E")),
    ],
)
def test_header_rows_are_joined(fx, file, mapping, row):
    fx.load("hazards", file, mapping=mapping)
    assert fx.rows("hazards", "hazard", "severity", "probability") == [row]


def test_one_value_serves_every_row_and_mileposts_are_markers(bare):
    bare.load("wayside", "c3-crossings.csv", fill={"kind": "crossing"})
    bare.load("wayside", "c3-crossings-milepost.csv")
    assert bare.rows("wayside", "asset", "kind", "marker") == [
        ("000001A", "crossing", "MP 12.34"),
        ("XG-8", "crossing", "MP 12.34"),
        ("XG-9", "crossing", "MP 12.5"),
    ]
    bare.load("requirements", "c3-requirements.csv", fill={"catalogue": "Gates"})
    assert bare.rows("requirements", "requirement", catalogue="Gates") == ["SYS-1"]


def test_ratings_are_read_as_logs_write_them(fx):
    fx.load("hazards", "c4-ratings.csv")
    assert "risk" not in fx.warnings("hazards", "c4-risk-codes.csv")
    assert fx.rows("hazards", "severity", "probability") == [*[("1", "D")] * 4, ("1", "A"), ("1", "C")]
    assert "parts disagree" in fx.refusal("hazards", "hazard,title,severity\nH,A,Negligible (1)\n")
    assert "disagrees with the severity" in fx.refusal("hazards", "hazard,title,severity,Risk\nH,A,2,1A\n")


def test_degrees_minutes_fractions_and_units_are_read_at_each_door(fx):
    curves, _ = calc("curves", "c5-curves.csv")
    wanted = [((4 + 3) / 0.0014) ** 0.5, ((4 + 3) / 0.00175) ** 0.5, ((3.5 + 3) / 0.0014) ** 0.5]
    assert [curve["vmax_mph"] for curve in curves] == pytest.approx(wanted)
    fx.load("curves", "c5-curves.csv")
    assert fx.rows("curves", "degrees", "elevation_in") == [(2, 4), (2.5, 4), (2, 3.5)]
    fx.load("specifications", "c5-specification.csv")
    assert Specification.objects.get().value == 7


def test_a_pdf_is_called_one(fx):
    assert "It is a PDF" in fx.refusal("hazards", "d1-printout.pdf")


def test_brake_tests_are_read_under_their_usual_headers(tmp_path):
    assert calc("brake-tests", "d2-brake-headers.csv")[0]["mean_mphps"] == pytest.approx(88 * 60 / 2200)
    (tmp_path / "odd.csv").write_text("Stop,From,To,Feet\n1,60,0,1100\n")
    with pytest.raises(CommandError, match="initial_mph"):
        calc("brake-tests", tmp_path / "odd.csv")


def test_every_sheet_is_offered(fx):
    assert "Sheet1, Severities, Causes" in fx.refusal("hazards", "d3-lookup-sheets.xlsx")


def test_codes_sort_naturally_and_a_download_opens_in_excel(fx, as_role):
    fx.load("hazards", "e1-order.csv")
    fx.load("circuits", "circuit\n10T\n1T\n2T\n")
    assert fx.rows("hazards", "hazard") == ["N-1", "N-2", "N-10"]
    assert fx.rows("circuits", "circuit")[:3] == ["1T", "2T", "10T"]
    reader = as_role("auditor")
    listed = reader.get("/hazards/?order=code").text
    assert listed.index(">N-2<") < listed.index(">N-10<")
    assert reader.get("/tables/hazards/export/?format=csv").getvalue().startswith(b"\xef\xbb\xbfhazard,")
    assert reader.get("/api/v1/tables/hazards/export.csv").getvalue().startswith(b"hazard,")


def test_a_retired_circuit_and_those_that_dropped_out_are_named(fx):
    with acting(None):
        Circuit.objects.filter(code="K1-90").update(retired=True)
    report = fx.load("circuits", "circuit\n" + "".join(f"K1-{n}0\n" for n in (1, 2, 3, 4, 5, 6, 9)))
    assert any("were retired" in warning and "K1-90" in warning for warning in report.warnings)
    assert report.absent == {"circuits": ["K1-70", "K1-80"]}


def test_a_workbook_that_has_no_csv_form_does_not_advise_one(tmp_path):
    with pytest.raises(TableError, match="Choose another format"), (tmp_path / "x").open("wb") as out:
        write_workbook(out, {"Case": (["text"], [{"text": "x" * 40_000}])})


@pytest.mark.parametrize(
    ("kind", "query", "codes"),
    [("circuits", "line=FX&q=K1-2", ["K1-20"]), ("hazards", "q=check", ["N-1"]), ("hazards", "line=EX", [])],
)
def test_an_export_keeps_the_lists_filter(fx, as_role, kind, query, codes):
    make.circuit("K1-20")
    fx.load("hazards", "e1-order.csv")
    reader = as_role("auditor")
    (button,) = [
        link.url
        for link in reader.get(f"/{kind}/?{query}").context["buttons"]
        if link.label == f"Export {kind}"
    ]
    assert "Only the rows that the list showed" in reader.get(button).text
    rows = json.loads(reader.get(f"{button}&format=json").getvalue())
    assert [row[kind[:-1]] for row in rows] == codes


def test_an_undated_row_that_differs_is_a_change_made_now(fx):
    def power(level, **how):
        return str(fx.load("settings", f"asset,setting,value\nK1-10,power_pct,{level}\n", **how))

    assert [power(30), power(60), power(60)] == [
        "1 added, 0 changed, 0 unchanged",
        "0 added, 1 changed, 0 unchanged",
        "0 added, 0 changed, 1 unchanged",
    ]
    power(55, correction=True)
    (old, _, ended), (new, began, _) = fx.rows("settings", "value", "from", "to")
    assert (old, new) == ("30", "55") and ended == began is not None


def test_an_undated_sheet_with_a_new_bond_ends_the_old_ones_stay(fx):
    for serial in ("B1", "B2", "b2"):
        fx.load("installations", f"circuit,slot,maker,S/N\nK1-10,tx_bond,Acme,{serial}\n")
    rows = fx.rows("installations", "serial", "removed")
    assert [(serial, bool(removed)) for serial, removed in rows] == [("B1", True), ("B2", False)]


def test_a_part_may_name_a_crossing_of_the_same_file(bare):
    bare.load("wayside", "asset,kind,crossing\nTM-1,timer,xg-1\nXG-1,crossing,\n")
    assert bare.rows("wayside", "asset", "crossing") == [("TM-1", "XG-1"), ("XG-1", None)]
