"""Writes items and their links as ReqIF 1.2, the exchange format of DOORS and its like."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from xml.etree.ElementTree import Element, SubElement, tostring

from compliance.outline import Item

NAMESPACES = {
    "xmlns": "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd",
    "xmlns:xhtml": "http://www.w3.org/1999/xhtml",
}
# The names that requirement tools agree on, for an object's number and its main text.
NUMBER, TEXT = "ReqIF.ForeignID", "ReqIF.Text"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def reqif(
    title: str,
    scope: str,
    at: datetime,
    items: Sequence[Item],
    links: Iterable[tuple[Item, str, Item]],
    changed: Mapping[str, datetime] | None = None,
) -> bytes:
    """A specification for each kind of item. `scope` keeps identifiers apart from those of other exports.

    `changed` gives the time of an item's last change, by its key. Any other is dated `at` the export.
    """
    writer = _Writer(scope, at)
    for item in items:
        writer.add_item(item, (changed or {}).get(item.key))
    for upper, verb, lower in links:
        writer.add_link(upper, verb, lower)
    return writer.document(title)


def _clean(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


class _Writer:
    def __init__(self, scope: str, at: datetime) -> None:
        self.scope, self.at = scope, at.isoformat(timespec="seconds")
        self.content = Element("REQ-IF-CONTENT")
        datatypes, self.types, self.objects, self.relations, self.specifications = (
            SubElement(self.content, tag)
            for tag in ("DATATYPES", "SPEC-TYPES", "SPEC-OBJECTS", "SPEC-RELATIONS", "SPECIFICATIONS")
        )
        self.named(datatypes, "DATATYPE-DEFINITION-STRING", "STRING", "String").set("MAX-LENGTH", "1000000")
        self.named(datatypes, "DATATYPE-DEFINITION-XHTML", "XHTML", "Text")
        self.named(self.types, "SPECIFICATION-TYPE", "specification", "Safety case")
        self.named(self.types, "RELATION-GROUP-TYPE", "group", "Links")
        self.groups = SubElement(self.content, "SPEC-RELATION-GROUPS")
        self.members: dict[tuple[str, str], Element] = {}
        self.children: dict[str, Element] = {}
        self.verbs: set[str] = set()

    def identifier(self, key: str) -> str:
        return "railcase-" + hashlib.sha256(f"{self.scope}\n{key}".encode()).hexdigest()[:32]

    def named(self, parent: Element, tag: str, key: str, name: str = "") -> Element:
        attributes = {"IDENTIFIER": self.identifier(key), "LAST-CHANGE": self.at}
        return SubElement(parent, tag, attributes | ({"LONG-NAME": _clean(name)} if name else {}))

    def refer(self, parent: Element, role: str, tag: str, key: str) -> None:
        SubElement(SubElement(parent, role), f"{tag}-REF").text = self.identifier(key)

    def add_item(self, item: Item, changed: datetime | None = None) -> None:
        values = {NUMBER: item.code, TEXT: item.text} | item.facts
        if item.kind not in self.children:
            self.add_kind(item.kind, values)
        made = self.named(self.objects, "SPEC-OBJECT", item.key, item.code)
        if changed:
            made.set("LAST-CHANGE", changed.isoformat(timespec="seconds"))
        listed = SubElement(made, "VALUES")
        for name, text in values.items():
            form = "XHTML" if name == TEXT else "STRING"
            value = SubElement(listed, f"ATTRIBUTE-VALUE-{form}")
            self.refer(value, "DEFINITION", f"ATTRIBUTE-DEFINITION-{form}", f"{item.kind} {name}")
            if name == TEXT:
                division = SubElement(SubElement(value, "THE-VALUE"), "xhtml:div")
                division.text, *more = _clean(text).splitlines() or [""]
                for line in more:
                    SubElement(division, "xhtml:br").tail = line
            else:
                value.set("THE-VALUE", _clean(text))
        self.refer(made, "TYPE", "SPEC-OBJECT-TYPE", f"type {item.kind}")
        place = self.named(self.children[item.kind], "SPEC-HIERARCHY", f"place {item.key}")
        self.refer(place, "OBJECT", "SPEC-OBJECT", item.key)

    def add_kind(self, kind: str, names: Iterable[str]) -> None:
        attributes = SubElement(
            self.named(self.types, "SPEC-OBJECT-TYPE", f"type {kind}", kind), "SPEC-ATTRIBUTES"
        )
        for name in names:
            form = "XHTML" if name == TEXT else "STRING"
            definition = self.named(attributes, f"ATTRIBUTE-DEFINITION-{form}", f"{kind} {name}", name)
            self.refer(definition, "TYPE", f"DATATYPE-DEFINITION-{form}", form)
        module = self.named(self.specifications, "SPECIFICATION", f"module {kind}", f"{kind}s")
        self.refer(module, "TYPE", "SPECIFICATION-TYPE", "specification")
        self.children[kind] = SubElement(module, "CHILDREN")

    def add_link(self, upper: Item, verb: str, lower: Item) -> None:
        if verb not in self.verbs:
            self.verbs.add(verb)
            self.named(self.types, "SPEC-RELATION-TYPE", f"verb {verb}", verb)
        relation = self.named(self.relations, "SPEC-RELATION", f"{upper.key} {verb} {lower.key}")
        self.refer(relation, "TYPE", "SPEC-RELATION-TYPE", f"verb {verb}")
        self.refer(relation, "SOURCE", "SPEC-OBJECT", upper.key)
        self.refer(relation, "TARGET", "SPEC-OBJECT", lower.key)
        SubElement(self.group(upper.kind, lower.kind), "SPEC-RELATION-REF").text = relation.get("IDENTIFIER")

    def group(self, source: str, target: str) -> Element:
        """The links from one specification to another, which DOORS keeps as a link set."""
        if (source, target) not in self.members:
            group = self.named(
                self.groups, "RELATION-GROUP", f"group {source} {target}", f"{source}s to {target}s"
            )
            self.refer(group, "SOURCE-SPECIFICATION", "SPECIFICATION", f"module {source}")
            self.members[source, target] = SubElement(group, "SPEC-RELATIONS")
            self.refer(group, "TARGET-SPECIFICATION", "SPECIFICATION", f"module {target}")
            self.refer(group, "TYPE", "RELATION-GROUP-TYPE", "group")
        return self.members[source, target]

    def document(self, title: str) -> bytes:
        root = Element("REQ-IF", NAMESPACES)
        identity = {"IDENTIFIER": self.identifier(f"header {self.at}")}
        header = SubElement(SubElement(root, "THE-HEADER"), "REQ-IF-HEADER", identity)
        for tag, text in (
            ("CREATION-TIME", self.at),
            ("REQ-IF-TOOL-ID", "Railcase"),
            # The schema allows no other value, also for ReqIF 1.2.
            ("REQ-IF-VERSION", "1.0"),
            ("SOURCE-TOOL-ID", "Railcase"),
            ("TITLE", _clean(title)),
        ):
            SubElement(header, tag).text = text
        SubElement(root, "CORE-CONTENT").append(self.content)
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode()
