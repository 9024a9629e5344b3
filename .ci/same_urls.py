"""Compare `deckle list --format json`, on standard input, with the record named as argument."""

import json
import sys
from pathlib import Path


def urls(listing: str) -> set[tuple[str, str]]:
    return {(page["path"], page["url"]) for page in json.loads(listing)["pages"]}


def main() -> int:
    expected, found = urls(Path(sys.argv[1]).read_text("utf-8")), urls(sys.stdin.read())
    for path, url in sorted(expected ^ found, key=str):
        print("missing" if (path, url) in expected else "extra", path, url)
    print(f"{len(expected & found)} of {len(expected)} URLs agree")
    return int(expected != found)


if __name__ == "__main__":
    sys.exit(main())
