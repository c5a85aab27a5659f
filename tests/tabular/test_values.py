from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tabular import (
    Date,
    Integer,
    List,
    Number,
    Options,
    PassFail,
    TableError,
    Time,
    YesNo,
    in_zone,
    read_table,
)

NEW_YORK = ZoneInfo("America/New_York")


def read(column, *cells, **options):
    text = f"other\t{column.name}\n" + "".join(f"x\t{cell}\n" for cell in cells)
    return [row[column.name] for row in read_table(text.encode(), [column], Options(**options))]


@pytest.mark.parametrize(
    ("column", "cell", "value"),
    [
        (Number("n"), "−1.15", -1.15),
        (Number("n"), "(1.15)", -1.15),
        (Number("n"), "1.15-", -1.15),
        (Number("n"), "0,125", 0.125),
        (Number("n"), "1.234E+03", 1234),
        (Number("n"), "１２", 12),
        (Number("n", unit="mph"), "80.4672 km/h", 50),
        (Integer("n"), "12.0", 12),
        (Date("d"), "31.01.2024", date(2024, 1, 31)),
        (Date("d"), "Wed, Jan 31st, 2024", date(2024, 1, 31)),
        (Date("d"), "31-Jan-76", date(1976, 1, 31)),
        (Date("d"), "03/03/2025", date(2025, 3, 3)),
        (Date("d"), "45658", date(2025, 1, 1)),
        (Time("t"), "6/22/2009 4:58 PM", datetime(2009, 6, 22, 16, 58)),
        (Time("t"), "6/22/2009 12:05:01.5 am", datetime(2009, 6, 22, 0, 5, 1, 500_000)),
        (Time("t"), "2009-06-22 16:58 -0400", datetime(2009, 6, 22, 20, 58, tzinfo=UTC)),
        (YesNo("y"), "Y", True),
        (YesNo("y"), "1.0", True),
        (PassFail("p"), "Not OK", False),
        (PassFail("p"), "PASSED.", True),
        (List("l"), r"a; b\;c;", ("a", "b;c")),
    ],
)
def test_a_value_is_read_as_people_write_it(column, cell, value):
    assert read(column, cell) == [value]


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *(
            (Number("n"), cell)
            for cell in ("NaN", "1e999", "n/a", "1,23,4", "1_0", "4 5", "10²", "5-7", "<5")
        ),
        (Number("n", unit="ft"), "5 mph"),
        (Integer("n"), "1.5"),
        *((Date("d"), cell) for cell in ("2025-02-30", "2025", "March 2025", "9999-12-31", "13/13/2025")),
        *((Time("t"), cell) for cell in ("14:30", "2025-01-01 13:00 PM", "2025-01-01 08:00 EST")),
        *((PassFail("p"), cell) for cell in ("x", "1", "pass?", "not passed")),
    ],
)
def test_a_doubtful_value_is_refused(column, cell):
    with pytest.raises(TableError, match="row 2"):
        read(column, cell)


def test_an_ambiguous_date_is_settled_by_the_file_or_an_option_and_else_refused():
    assert read(Date("d"), "03/04/2025", "13/04/2025")[0] == date(2025, 4, 3)
    assert read(Date("d"), "03/04/2025", date_order="mdy") == [date(2025, 3, 4)]
    with pytest.raises(TableError, match=r'"03/04/2025".*--date-order'):
        read(Date("d"), "03/04/2025")
    with pytest.raises(TableError, match="no month 13"):
        read(Date("d"), "13/04/2025", "04/13/2025")


def test_an_ambiguous_number_is_settled_by_the_file_or_an_option_and_else_refused():
    assert read(Number("n"), "1,234", "2,5") == [1.234, 2.5]
    assert read(Number("n"), "1,234", decimal="point") == [1234]
    with pytest.raises(TableError, match=r'"1,234".*--decimal'):
        read(Number("n"), "1,234")
    with pytest.raises(TableError, match="fits only a decimal comma"):
        read(Number("n"), "1.5", "2.5", "2,5")


def test_a_stray_decimal_comma_does_not_turn_points_into_thousands():
    with pytest.raises(TableError, match=r'"4.125".*--decimal'):
        read_table(b'a,n\nx,4.125\nx,"1,5"\n', [Number("n")])


def test_skipped_and_repeated_hours_are_refused_by_name():
    with pytest.raises(ValueError, match="02:30:00 never happened in America/New_York"):
        in_zone(datetime(2025, 3, 9, 2, 30), NEW_YORK)
    with pytest.raises(ValueError, match="01:30:00 happened twice"):
        in_zone(datetime(2025, 11, 2, 1, 30), NEW_YORK)


def test_placed_times_subtract_to_the_time_that_passed():
    before, after = (in_zone(datetime(2025, 3, 9, hour), NEW_YORK) for hour in (1, 3))
    assert after - before == timedelta(hours=1)
