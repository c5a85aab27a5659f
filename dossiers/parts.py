"""Cuts a document's HTML into parts that can be laid out apart, where its templates allow."""

# Records are escaped, so only a template can write this.
CUT = "<!--cut-->"
# About what one row of a table takes, and so what it costs to lay out.
CHARACTERS_IN_A_ROW = 200


def cut(html: str, rows: int) -> list[str]:
    """Equal parts of at most about `rows` rows. A table that is cut goes on under its own header.

    A cut stands between top-level elements, or between the rows of a top-level table with a `thead`.
    """
    size = len(html) / (len(html) // (rows * CHARACTERS_IN_A_ROW) + 1)
    parts: list[list[str]] = [[]]
    done, header = 0, ""
    for piece in html.split(CUT):
        if done >= size * len(parts) and piece.strip() and not piece.lstrip().startswith("</"):
            parts[-1].append("</table>" if header else "")
            parts.append([header])
        parts[-1].append(piece)
        done += len(piece) + len(CUT)
        if (start := piece.rfind("<table")) > piece.rfind("</table>"):
            header = piece[start : piece.index("</thead>", start) + len("</thead>")]
        elif "</table>" in piece:
            header = ""
    return ["".join(part) for part in parts]
