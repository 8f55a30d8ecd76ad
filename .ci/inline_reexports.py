#!/usr/bin/env python3
"""Copies into a crate's rustdoc JSON the items that it re-exports from the crates named after it.

cargo-semver-checks reads one crate at a time, and would take an item that has moved for one that
is gone. With its definition in place, the item is checked like any other.

Usage: .ci/inline_reexports.py FACADE.json PART.json...
"""

import json
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

# The keys whose values are the ids of items, or lists or maps of them.
ID_KEYS = {
    "id",
    "parent",
    "items",
    "impls",
    "implementations",
    "fields",
    "variants",
    "tuple",
    "links",
}


def renumbered(
    value: Any, new_id: Callable[[int], int], holds_ids: bool = False
) -> Any:
    """A part of a document with other ids."""
    if isinstance(value, list):
        return [renumbered(item, new_id, holds_ids) for item in value]
    if isinstance(value, dict):
        are_links = holds_ids and all(type(item) is int for item in value.values())
        return {
            key: renumbered(item, new_id, are_links or key in ID_KEYS)
            for key, item in value.items()
        }
    return new_id(value) if holds_ids and type(value) is int else value


def shared_id(
    ids: dict[object, int], crate: str, paths: dict[str, Any], old: int
) -> int:
    """An item's new id. One that has a path has the same in every document that mentions it."""
    summary = paths.get(str(old))
    key = (summary["kind"], *summary["path"]) if summary else (crate, old)
    return ids.setdefault(key, len(ids))


def merged(documents: list[dict[str, Any]]) -> dict[str, Any]:
    """The first document, with the items of the others as its own."""
    names = [document["index"][str(document["root"])]["name"] for document in documents]
    result = {**documents[0], "index": {}, "paths": {}, "external_crates": {}}
    ids: dict[object, int] = {}
    crate_ids = dict.fromkeys(names, 0)
    for name, document in zip(names, documents, strict=True):
        crates = {0: 0}
        for old, crate in document["external_crates"].items():
            crates[int(old)] = crate_ids.setdefault(crate["name"], len(crate_ids))
            if crates[int(old)]:
                result["external_crates"][crates[int(old)]] = crate
        new_id = partial(shared_id, ids, name, document["paths"])
        for table in ("index", "paths"):
            for old, item in document[table].items():
                item = {
                    **renumbered(item, new_id),
                    "crate_id": crates[item["crate_id"]],
                }
                result[table].setdefault(new_id(int(old)), item)
        if name == names[0]:
            result["root"] = new_id(document["root"])
    return result


files = [Path(name) for name in sys.argv[1:]]
files[0].write_text(
    json.dumps(merged([json.loads(file.read_text()) for file in files]))
)
