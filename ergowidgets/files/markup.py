"""XML, with entities refused and namespaces dropped."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from .source import Source


def parse_xml(source: Source) -> Any:
    text = source.text.lstrip()
    try:
        root = fromstring(text)
    except DefusedXmlException:
        raise source.error("it declares XML entities, which are not expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        line = error.position[0] + source.text.count("\n", 0, len(source.text) - len(text))
        raise source.error(f"it is not valid XML ({str(error).split(':')[0]}). Is it cut short?", line) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
