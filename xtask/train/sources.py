"""Fetches the fonts and icons of sources.toml, and reads them as SVG fragments."""

import json
import subprocess
import tarfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

# A family that has one of these scripts is used for it, and any other for Latin.
SCRIPTS = {"m-plus-1p": "japanese", "tajawal": "arabic", "hind": "devanagari"}
# The twins of Arial and Times, which are far commoner in real images than any other family.
COMMON_FAMILIES = ["arimo"] * 4 + ["tinos"] * 2


@dataclass(frozen=True)
class Icon:
    """A drawing whose ink, if it has only one, is `currentColor`."""

    body: str
    side: float


class Font:
    """One weight and style of a family. Lengths are in font units."""

    def __init__(self, file: Path) -> None:
        font = TTFont(file)
        self.units: int = font["head"].unitsPerEm
        self.is_latin = "-latin-" in file.name
        self._names = font.getBestCmap()
        self._glyphs = font.getGlyphSet()
        self._outlines: dict[str, str] = {}
        self.characters = [chr(code) for code in sorted(self._names) if code > 0x5FF]

    def glyph(self, character: str) -> tuple[str, float]:
        """The path data and the advance of a character, or of a space if the font lacks it."""
        name = self._names.get(ord(character))
        if name is None:
            return "", self.units / 4
        if name not in self._outlines:
            pen = SVGPathPen(self._glyphs)
            self._glyphs[name].draw(pen)
            self._outlines[name] = pen.getCommands()
        return self._outlines[name], self._glyphs[name].width


@cache
def font(file: Path) -> Font:
    """Opens each font once."""
    return Font(file)


@dataclass(frozen=True)
class Library:
    """The font files of each family, and the icons of each set."""

    families: list[list[Path]]
    icon_sets: list[list[Icon]]


def fetch(folder: Path) -> None:
    """Downloads and unpacks every package that `folder` does not hold yet."""
    listed = _listed()
    packages = [
        (f"@{scope}/{name}@{entry['version']}", folder / name)
        for scope, table in [("fontsource", "fonts"), ("iconify-json", "icons")]
        for name, entry in listed[table].items()
    ]
    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda package: _unpack(*package), packages))


@cache
def library(folder: Path) -> Library:
    """Reads what `fetch` has put in `folder`."""
    listed = _listed()
    families = [_font_files(folder, name) for name in [*listed["fonts"], *COMMON_FAMILIES]]
    return Library(families, [_icons(folder / name) for name in listed["icons"]])


def _listed() -> dict[str, dict[str, dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_name("sources.toml").read_text())


def _unpack(package: str, folder: Path) -> None:
    if folder.exists():
        return
    command = ["npm", "pack", "--silent", package]
    archive = folder.parent / subprocess.check_output(command, cwd=folder.parent, text=True).strip()
    partial = folder.with_suffix(".partial")
    with tarfile.open(archive) as files:
        wanted = [member for member in files if member.name.endswith((".woff", "/icons.json"))]
        files.extractall(partial, wanted, filter="data")
    partial.rename(folder)
    archive.unlink()


def _font_files(folder: Path, family: str) -> list[Path]:
    """Every weight and style, with the usual ones repeated so that they are drawn more often."""
    pattern = f"{family}-{SCRIPTS.get(family, 'latin')}-[1-9]00-*.woff"
    files = []
    for file in sorted((folder / family / "package/files").glob(pattern)):
        weight, style = file.stem.split("-")[-2:]
        repeats = {"100": 1, "200": 1, "400": 6, "700": 4}.get(weight, 3)
        files += [file] * repeats * (5 if style == "normal" else 1)
    return files


def _icons(folder: Path) -> list[Icon]:
    data = json.loads((folder / "package/icons.json").read_text())
    return [
        Icon(icon["body"], icon.get("height", data.get("height", 16)))
        for icon in data["icons"].values()
    ]
