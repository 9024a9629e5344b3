#!/usr/bin/env python3
"""Asks real vim for the results in `recorded.jsonl`, and writes them back.

Each line there is a JSON list: the text with `‸` at the cursor, the keys, and what vim made of
them. To add a case, write the first two and run this script. The table was made with vim 9.0.
"""

import json
import pathlib
import re
import subprocess
import tempfile

TABLE = pathlib.Path(__file__).with_name("recorded.jsonl")
CURSOR = "‸"

# Deckle always behaves as if these were set. The last three keep prompts from taking keys.
OPTIONS = (
    "encoding=utf-8 autoindent expandtab shiftwidth=2 nojoinspaces backspace=indent,eol,start "
    "nrformats= nomore cmdheight=10 shortmess+=s"
)


def vim_string(keys):
    escaped = keys.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + re.sub(r"<(Esc|CR|BS|Del|Tab|Left|Right|Up|Down|C-.)>", r"\\<\1>", escaped) + '"'


def result(before, keys):
    head = before[: before.index(CURSOR)].encode()
    row = head.count(b"\n") + 1
    column = len(head.rpartition(b"\n")[2]) + 1
    finish = "<Esc><Esc>:call writefile([line('.'), col('.')], 'cursor') | wq<CR>"
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "page").write_bytes(before.replace(CURSOR, "").encode())
        (folder / "keys.vim").write_text(
            f"set {OPTIONS}\nedit page\ncall cursor({row}, {column})\n"
            f"call feedkeys({vim_string(keys + finish)}, 't')\n",
            encoding="utf-8",
        )
        command = ["vim", "-u", "NONE", "-N", "-n", "-i", "NONE", "--not-a-term"]
        command += ["--cmd", "set encoding=utf-8", "-S", "keys.vim"]
        with subprocess.Popen(
            command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        ) as vim:
            try:
                vim.wait(timeout=20)
            finally:
                vim.kill()
        row, column = map(int, (folder / "cursor").read_text().split())
        lines = (folder / "page").read_bytes().split(b"\n")
    line = lines[row - 1]
    lines[row - 1] = line[: column - 1] + CURSOR.encode() + line[column - 1 :]
    return b"\n".join(lines).decode()


if __name__ == "__main__":
    cases = [json.loads(line)[:2] for line in TABLE.read_text(encoding="utf-8").splitlines()]
    rows = [json.dumps([*case, result(*case)], ensure_ascii=False) + "\n" for case in cases]
    TABLE.write_text("".join(rows), encoding="utf-8")
