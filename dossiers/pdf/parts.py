"""Cuts a document's HTML into parts that can be laid out apart, where its templates allow."""

from itertools import accumulate, pairwise

# Records are escaped, so only a template can write this.
CUT = "<!--cut-->"
# About what one row of a table takes, and so what it costs to lay out.
CHARACTERS_IN_A_ROW = 170
# How far from its due place, as a share of a part, a cut may move to fall before a heading.
REACH = 0.15


def cut(html: str, rows: int) -> list[str]:
    """Like parts of about `rows` rows or fewer. A table that is cut goes on under its own header.

    A cut stands between top-level elements, or between the rows of a top-level table with a `thead`.
    """
    pieces = html.split(CUT)
    # The header of the table that is open before each piece, and after the last.
    headers = list(accumulate(pieces, _open_header, initial=""))
    edges = [0, *_edges(pieces, len(html) // (rows * CHARACTERS_IN_A_ROW) + 1), len(pieces)]
    return [
        headers[start] + "".join(pieces[start:end]) + ("</table>" if headers[end] else "")
        for start, end in pairwise(edges)
    ]


def _open_header(header: str, piece: str) -> str:
    if (start := piece.rfind("<table")) > piece.rfind("</table>"):
        return piece[start : piece.index("</thead>", start) + len("</thead>")]
    return "" if "</table>" in piece else header


def _edges(pieces: list[str], count: int) -> list[int]:
    """The pieces that begin a new part."""
    places = list(accumulate(map(len, pieces), initial=0))
    size = places[-1] / count
    openings = {index: piece.lstrip()[:3] for index, piece in enumerate(pieces) if places[index]}
    allowed = [index for index, opening in openings.items() if opening and not opening.startswith("</")]

    def nearest(due: float) -> int:
        def cost(index: int) -> float:
            return abs(places[index] - due) - {"<h2": 1, "<h3": 0.7}.get(openings[index], 0) * REACH * size

        return min(allowed, key=cost)

    return sorted({nearest(size * part) for part in range(1, count) if allowed})
