"""Reads JSON: a list of objects, alone or as the only list in an object."""

import json
from typing import Any

from tabular.cells import Shown
from tabular.errors import refusal
from tabular.limits import Limits
from tabular.sheet import Sheet


def read_objects(file: str, text: str, limits: Limits) -> Sheet:
    """Rows are numbered by their place in the list. A key that an object lacks is an empty cell."""
    items = _parse(file, text)
    if isinstance(items, dict):
        lists = [value for value in items.values() if isinstance(value, list)]
        items = lists[0] if len(lists) == 1 else None
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise refusal(file, "JSON must be a list of objects, one for each row.")
    keys = list(dict.fromkeys(key for item in items for key in item))
    limits.check_shape(file, len(items) + 1, len(keys))
    rows = [[item.get(key) for key in keys] for item in items]
    return Sheet(file, [key.strip() for key in keys], None, rows, list(range(1, len(rows) + 1)), "point")


def _parse(file: str, text: str) -> Any:
    try:
        # Numbers keep their digits, for the sake of ids such as 236.110.
        return json.loads(text, parse_float=_number, parse_int=_whole, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise refusal(file, f"It is not valid JSON: {error}.") from None
    except RecursionError:
        raise refusal(file, "Its JSON is nested too deeply.") from None
    except ValueError as error:
        raise refusal(file, str(error)) from None


def _number(digits: str) -> float:
    return Shown(float(digits), digits)


def _whole(digits: str) -> float:
    return int(digits) if len(digits) < 16 else _number(digits)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    item = dict(pairs)
    if len(item) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f'An object has the key "{max(item, key=keys.count)}" twice.')
    return item
