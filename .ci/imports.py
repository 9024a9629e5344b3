#!/usr/bin/env python3
"""Fail if a module imports upwards, or if modules import each other in a circle.

The layers are the rows of the tables in docs/architecture.md. Tests may import anything.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Within each of these, the modules must form no circle.
WITHOUT_CIRCLES = [("generate",), ("generate", "layouts"), ("generate", "engines"), ("dialect",)]
# Commands are functions of the app, and the app lists them.
EXEMPT = ("tui", "app")

Module = tuple[str, ...]


def layers(parent: Module) -> dict[str, int]:
    text = (ROOT / "docs/architecture.md").read_text()
    table = text.split(f"| In `{'/'.join(('src', *parent))}/` |")[1].split("\n\n")[0]
    rows = [re.findall(r"`(\w+)/?`", row.split("|")[1]) for row in table.splitlines()[2:]]
    return {name: rank for rank, row in enumerate(rows) for name in row}


def expand(tree: str) -> Iterator[list[str]]:
    """Gives `a::b` and `a::c::d` for `a::{b, c::d}`."""
    prefix, brace, rest = tree.partition("{")
    steps = [step for step in re.sub(r"\s+as\s+\w+", "", prefix).strip().split("::") if step]
    if not brace:
        yield steps
        return
    depth, start = 0, 0
    for at, character in enumerate(rest):
        depth += {"{": 1, "}": -1}.get(character, 0)
        if (character == "," and depth == 0) or depth < 0:
            yield from (steps + inner for inner in expand(rest[start:at]) if inner)
            start = at + 1


def imports(file: Path, module: Module) -> Iterator[tuple[int, Module]]:
    code = re.split(r"^#\[cfg\(.*\btest\b.*\)\]\nmod \w+ \{", file.read_text(), flags=re.M)[0]
    code = re.sub(r"//.*", "", code)
    for found in re.finditer(r"\buse ((?:crate|super)::[^;]+);|\b((?:crate|super)(?:::\w+)+)", code):
        for steps in expand(found[1] or found[2]):
            target = list(module)
            for step in steps:
                if step == "crate":
                    target = []
                elif step == "super":
                    target.pop()
                else:
                    target.append(step)
            yield code.count("\n", 0, found.start()) + 1, tuple(target)


def is_module(module: Module) -> bool:
    path = ROOT.joinpath("src", *module)
    return path.is_dir() or path.with_suffix(".rs").is_file()


def crossing(parent: Module, module: Module, target: Module) -> tuple[str, str] | None:
    """The two children of `parent` that an import leads from and to, if they differ."""
    ends = [end[: len(parent) + 1] for end in (module, target)]
    if any(end[:-1] != parent or not end or end == EXEMPT or not is_module(end) for end in ends):
        return None
    return (ends[0][-1], ends[1][-1]) if ends[0] != ends[1] else None


def faults() -> Iterator[str]:
    layered: list[Module] = [(), ("tui",)]
    tables = {parent: layers(parent) for parent in layered}
    graphs: dict[Module, dict[str, dict[str, str]]] = {parent: {} for parent in WITHOUT_CIRCLES}
    for file in sorted((ROOT / "src").glob("*/**/*.rs")):
        module = tuple(part for part in file.relative_to(ROOT / "src").with_suffix("").parts if part != "mod")
        if {"tests", "testing", "harness"} & set(module):
            continue
        for line, target in imports(file, module):
            place = f"{file.relative_to(ROOT)}:{line}"
            for parent, ranks in tables.items():
                if ends := crossing(parent, module, target):
                    if unknown := set(ends) - set(ranks):
                        yield f"{place}: {unknown.pop()} has no row in docs/architecture.md"
                    elif ranks[ends[1]] <= ranks[ends[0]]:
                        yield f"{place}: {ends[0]} imports {ends[1]}, which is not below it"
            for parent, graph in graphs.items():
                if ends := crossing(parent, module, target):
                    graph.setdefault(ends[0], {}).setdefault(ends[1], place)
    for parent, graph in graphs.items():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            steps = [f"{a} imports {b} at {graph[a][b]}" for a, b in zip(circle, circle[1:])]
            yield f"a circle in src/{'/'.join(parent)}/: " + "; ".join(steps)


if __name__ == "__main__":
    found = list(faults())
    print(*found, sep="\n", end="\n" if found else "")
    sys.exit(bool(found))
