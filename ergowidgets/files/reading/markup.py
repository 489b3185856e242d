"""Parses XML, with entities refused and namespaces dropped."""

from __future__ import annotations

from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ergowidgets.files.source import Source


def is_xml(source: Source) -> bool:
    return source.opening.startswith("<")


def parse_xml(source: Source) -> Element:
    """The root element. Tags lose their namespaces, so that a search finds them in any version of a format."""
    text = source.text.lstrip()  # The parser allows nothing before the declaration.
    try:
        root = fromstring(text)
    except DefusedXmlException:
        raise source.error("it declares XML entities, which are not expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        stripped_length = len(source.text) - len(text)
        stripped_lines = source.text.count("\n", 0, stripped_length)
        line_number, _column = error.position
        cause = str(error).partition(":")[0]
        raise source.error(f"it is not valid XML ({cause}). Is it cut short?", stripped_lines + line_number) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # "{namespace}Point" becomes "Point".
    return root
