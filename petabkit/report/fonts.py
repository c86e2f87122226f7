"""Users' names in any script, in figures. Matplotlib's own font lacks Ethiopic, Chinese and many others."""

from __future__ import annotations

import unicodedata
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_OWN_FONT = "DejaVu Sans"
_PLACEHOLDERS = "lastresort"  # these fonts have a box for every character


@cache
def _installed() -> dict[str, str]:
    """The file of each family's regular face, Matplotlib's own first and then those without serifs."""
    entries = [item for item in font_manager.fontManager.ttflist if item.style == "normal"]
    entries = [item for item in entries if _PLACEHOLDERS not in item.name.replace(" ", "").lower()]
    entries.sort(key=lambda item: (item.name != _OWN_FONT, "Sans" not in item.name, item.name, item.weight != 400))
    files: dict[str, str] = {}
    for item in entries:
        files.setdefault(item.name, item.fname)
    return files


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError):  # Matplotlib's list of fonts can be out of date
        return frozenset()


@cache
def _families(text: str) -> tuple[str, ...] | None:
    """Installed fonts that between them have every character, or None."""
    wanted = {ord(letter) for letter in text if not letter.isascii() and unicodedata.category(letter) != "Cf"}
    found = []
    for family, path in _installed().items() if wanted else ():
        if covered := wanted & _characters(path):
            found.append(family)
            if not (wanted := wanted - covered):
                break
    return None if wanted else tuple(found)


def stand_in(key: str) -> str:
    return f"[{key}]"


def drawable(name: str, key: str) -> str:
    """The name, or if no installed font can draw it, the id ``key`` of what it names, which the page then explains."""
    return name if _families(name) is not None else stand_in(key)


def choose_fonts(figure: Figure) -> None:
    """Add to each text the fonts that it needs."""
    for text in figure.findobj(Text):
        if families := _families(text.get_text()):
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))


def lines_in(figure: Figure) -> set[str]:
    return {line for text in figure.findobj(Text) for line in text.get_text().splitlines()}
