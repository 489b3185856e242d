"""Finds every widget that a panel holds, since closing a container leaves its contents alive."""

from __future__ import annotations

from typing import Any

from ipywidgets import Widget


def widgets_within(*roots: Any) -> list[Widget]:
    found: dict[int, Widget] = {}
    waiting = list(roots)
    while waiting:
        item = waiting.pop()
        if isinstance(item, Widget):
            if id(item) not in found:
                found[id(item)] = item
                waiting += [getattr(item, key) for key in item.keys]
                waiting += getattr(item, "spare_widgets", ())
        elif isinstance(item, dict):
            waiting += item.values()
        elif isinstance(item, list | tuple):
            waiting += item
    return list(found.values())
