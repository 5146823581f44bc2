"""Block files: a hierarchical design model in TOML."""

import json
import re
import tomllib
from collections.abc import Iterable
from functools import partial

from grd_asp.model.blocks import Block, Hierarchy, hierarchy_of
from grd_asp.model.errors import InputError, suggestion
from grd_asp.model.problem import Problem
from grd_asp.model.text import Text

_KEYS = ("region", "removes", "regions", "cost")


def read_blocks(text: Text, problem: Problem) -> Hierarchy:
    try:
        document = tomllib.loads(text.content)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        where = text.at(int(line[1])) if line else text.name
        raise InputError(f"{where}: not valid TOML: {error}") from None
    for key in sorted(document.keys() - {"blocks"}):
        raise InputError(f"{text.name}: unknown key '{key}'; each block is a table [blocks.NAME]")
    tables = document.get("blocks", {})
    if not isinstance(tables, dict):
        raise InputError(f"{text.name}: each block must be a table [blocks.NAME]")
    blocks = []
    for name, table in tables.items():
        try:
            blocks.append(_resolved(_block(name, table), problem))
        except InputError as error:
            header = re.search(
                rf"""^.*blocks\.["']?{re.escape(name)}["']?\s*\]""", text.content, re.M
            )
            where = (
                text.at(text.content.count("\n", 0, header.start()) + 1) if header else text.name
            )
            raise InputError(f"{where}: {error}") from None
    try:
        return hierarchy_of(blocks)
    except InputError as error:
        raise InputError(f"{text.name}: {error}") from None


def given_blocks(blocks: Iterable[Block], problem: Problem) -> Hierarchy:
    return hierarchy_of(_resolved(block, problem) for block in blocks)


def blocks_text(blocks: Iterable[Block]) -> str:
    """A block file. JSON's strings and lists are TOML's too."""
    toml = partial(json.dumps, ensure_ascii=False)
    return "\n".join(
        f"[blocks.{toml(block.name)}]\n"
        + "".join(f"{key} = {toml(getattr(block, key))}\n" for key in _KEYS)
        for block in blocks
    )


def _block(name: str, table: object) -> Block:
    if not isinstance(table, dict):
        raise InputError(f"block '{name}' must be a table [blocks.{name}]")
    for key in sorted(table.keys() - _KEYS):
        raise InputError(f"block '{name}': unknown key '{key}'{suggestion(key, _KEYS)}")
    if "region" not in table:
        raise InputError(f"block '{name}' has no region")
    return Block(name, **table)


def _resolved(block: Block, problem: Problem) -> Block:
    if not isinstance(block, Block):
        raise InputError(f"expected a Block, not {block!r}")
    removes = sorted(problem.matching(block.removes, f"block '{block.name}'"))
    return Block(block.name, block.region, removes, block.regions, block.cost)
