"""Released models and fields keep their names. The labels that are made from them are in US English."""

_ENDINGS = {
    "atalogue": "atalog",
    "eighbour": "eighbor",
    "cknowledgement": "cknowledgment",
    "centre": "center",
}


def american(label: object) -> str:
    text = str(label)
    for british, ours in _ENDINGS.items():
        text = text.replace(british, ours)
    return text
