"""The options that settle what a file leaves open, and their command-line flags."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from tabular.limits import Limits

T = TypeVar("T")

ALL_SHEETS = "all"
DATE_ORDERS = ("mdy", "dmy")
DECIMAL_MARKS = ("point", "comma")


@dataclass(frozen=True)
class Options:
    """A blank option is settled by the file. `mapping` gives a field's header, or "" to leave it out.

    `fill` gives a field one value for every row, and `sheet_as` names the field that each sheet's name is.
    `units` gives the unit of a field's bare numbers. `ignored` lists headers to pass over. With `every_row`,
    no row is taken for a total, a heading or a footer.
    """

    mapping: Mapping[str, str] = field(default_factory=dict)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    limits: Limits = field(default_factory=Limits)
    fill: Mapping[str, str] = field(default_factory=dict)
    sheet_as: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    ignored: Sequence[str] = ()
    every_row: bool = False


def add_file_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument(
        "--map",
        action="append",
        type=_flag(mapping_pair),
        metavar="FIELD=COLUMN",
        help="read this field from that column, by its header, letter or number; repeat for more",
    )
    pairs = {"action": "append", "type": _flag(mapping_pair)}
    group.add_argument("--fill", metavar="FIELD=VALUE", help="give every row this value", **pairs)  # type: ignore[arg-type]
    group.add_argument("--unit", metavar="FIELD=UNIT", help="the unit of this field's numbers", **pairs)  # type: ignore[arg-type]
    group.add_argument("--ignore", action="append", metavar="COLUMN", help="leave this column out")
    group.add_argument("--every-row", action="store_true", help="take no row for a total, heading or footer")
    group.add_argument("--date-order", choices=DATE_ORDERS, help="whether 03/04/2025 is in March or April")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark of numbers such as 1,234")
    group.add_argument("--encoding", type=_flag(known_encoding), help="of a text file, such as cp1251")
    group.add_argument(
        "--sheet", help="a sheet's name or number, or all for every sheet that holds the table"
    )
    group.add_argument("--sheet-as", metavar="FIELD", help="each sheet's name is this field's value")


def file_options(arguments: Mapping[str, Any]) -> Options:
    """From the parsed flags of `add_file_options`."""

    def pairs(name: str) -> dict[str, str]:
        return dict(
            mapping_pair(pair) if isinstance(pair, str) else pair for pair in arguments.get(name) or ()
        )

    texts = ("date_order", "decimal", "encoding", "sheet", "sheet_as")
    return Options(
        pairs("map"),
        **{name: arguments.get(name) or "" for name in texts},  # type: ignore[arg-type]
        fill=pairs("fill"),
        units=pairs("unit"),
        ignored=tuple(arguments.get("ignore") or ()),
        every_row=bool(arguments.get("every_row")),
    )


def mapping_pair(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals or not name.strip():
        raise ValueError(f'"{text}" is not of the form FIELD=COLUMN.')
    return name.strip(), header.strip()


def known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not an encoding. Try utf-8, cp1252 or cp1251.') from None
    return name


def _flag(parse: Callable[[str], T]) -> Callable[[str], T]:
    def parse_flag(text: str) -> T:
        try:
            return parse(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return parse_flag
