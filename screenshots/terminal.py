"""A program in tmux, and pictures of its screen."""

import html
import re
import subprocess
import time
import unicodedata
from pathlib import Path

CELL = (9, 17)
MARGIN = 12
GROUND, INK = "#181b21", "#d6dbe4"
FONTS = {"1": "font-weight:bold", "3": "font-style:italic", "4": "text-decoration:underline"}


class Terminal:
    """A tmux server of its own, with one window that runs `command`."""

    def __init__(self, command: list[str], folder: Path, columns: int, rows: int) -> None:
        self.folder, self.columns, self.rows = folder, columns, rows
        settings = ["COLORTERM=truecolor", "NO_COLOR=", "COLORFGBG=", *own_folders(folder)]
        size = ["-x", str(columns), "-y", str(rows)]
        self.tmux("-f", "/dev/null", "new-session", "-d", *size, "env", *settings, *command)

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *_: object) -> None:
        self.tmux("kill-server")
        # The program writes its state on the way out.
        time.sleep(1)

    def tmux(self, *arguments: str) -> str:
        command = ["tmux", "-u", "-S", str(self.folder / "tmux"), *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def press(self, *keys: str, until: str) -> None:
        """Sends keys as tmux names them, or text, and waits for `until` to show."""
        for key in keys:
            self.tmux("send-keys", key)
            time.sleep(0.15)
        deadline = time.monotonic() + 30
        while until not in (screen := self.tmux("capture-pane", "-p")):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{until!r} did not show:\n{screen}")
            time.sleep(0.1)

    def photograph(self, picture: Path) -> None:
        time.sleep(0.7)
        page = self.folder / "screen.html"
        page.write_text(as_html(self.tmux("capture-pane", "-p", "-e", "-N")), encoding="utf-8")
        width, height = self.columns * CELL[0], self.rows * CELL[1]
        photograph(page.as_uri(), picture, width + 2 * MARGIN, height + 2 * MARGIN)


def own_folders(folder: Path) -> list[str]:
    """The variables that keep a program out of the user's real settings and state."""
    names = ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]
    return [f"{name}={folder / name}" for name in names]


def photograph(url: str, picture: Path, width: int, height: int) -> None:
    flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--timeout=5000"]
    flags += ["--disable-background-networking", f"--window-size={width},{height}"]
    command = ["chromium", *flags, f"--screenshot={picture}", url]
    subprocess.run(command, check=True, capture_output=True)


def as_html(screen: str) -> str:
    """Every character gets a box of its own, so that no font can shift the grid."""
    style: dict[str, str] = {}
    cells = []
    for codes, character in re.findall(r"\x1b\[([0-9;:]*)m|(.)", screen, re.DOTALL):
        if character == "\n":
            cells.append("<br>")
        elif character:
            width = CELL[0] * (2 if unicodedata.east_asian_width(character) == "W" else 1)
            rules = ";".join([f"width:{width}px", *style.values()])
            cells.append(f'<span style="{rules}">{html.escape(character)}</span>')
        else:
            apply_codes(style, codes.split(";"))
    return (
        f"<meta charset=utf-8><style>body{{margin:{MARGIN}px;background:{GROUND};color:{INK};"
        f"font:15px/{CELL[1]}px 'DejaVu Sans Mono',monospace;white-space:pre}}"
        f"span{{display:inline-block;height:{CELL[1]}px;vertical-align:top}}</style>"
    ) + "".join(cells)


def apply_codes(style: dict[str, str], codes: list[str]) -> None:
    """Follows the few codes that a scheme in full colour uses."""
    while codes:
        code = codes.pop(0)
        if code in ("38", "48"):
            name = "color" if code == "38" else "background"
            style[code] = f"{name}:rgb({','.join(codes[1:4])})"
            del codes[:4]
        elif code in ("39", "49"):
            style.pop(f"{code[0]}8", None)
        elif code in FONTS:
            style[code] = FONTS[code]
        elif code in ("", "0"):
            style.clear()
