"""Random crops of logos, as SVG: lettering, icons, shapes, gradients and shadows."""

import colorsys
import math
from dataclasses import dataclass
from random import Random

from sources import Font, Library, font

# The side of a scene, in input pixels.
SIDE = 96
# Letters in about their frequencies in English.
LETTERS = "eeeeeeeetttttaaaaaaooooooiiiiiinnnnnsssssrrrrrhhhllllddduuucccmmmffppggwwyybbvkxjqz"
SIGNS = "0123456789&.,.,-/+'!|:®®™()@"

Color = tuple[int, int, int]


@dataclass(frozen=True)
class Scene:
    """A drawing, and the variants of it that some kinds of damage start from."""

    drawing: str
    # The same with its tints printed as halftone dots, which the restorer must see through.
    printed: str
    # The printed one without its lettering, as an LCD smooths only text.
    unlettered: str
    is_opaque: bool


def draw(random: Random, library: Library) -> Scene:
    """Draws one scene."""
    return _Artist(random, library).scene()


def _code(color: Color) -> str:
    return "#{:02x}{:02x}{:02x}".format(*color)


def _luma(color: Color) -> float:
    return 0.299 * color[0] + 0.587 * color[1] + 0.114 * color[2]


def _mix(first: Color, second: Color, share: float) -> Color:
    red, green, blue = (round(a + share * (b - a)) for a, b in zip(first, second, strict=True))
    return red, green, blue


class _Artist:
    def __init__(self, random: Random, library: Library) -> None:
        self.random = random
        self.library = library
        self.definitions: list[str] = []
        self.tints: list[str] = []
        self.screens: list[str] = []
        # Each element, and whether it is lettering.
        self.elements: list[tuple[str, bool]] = []
        self.is_opaque = self.chance(0.66)
        self.paper = self.paper_color()
        self.inks = [self.ink_on(self.paper) for _ in range(random.randint(1, 4))]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def length(self, least: float, most: float) -> float:
        return math.exp(self.random.uniform(math.log(least), math.log(most)))

    def scene(self) -> Scene:
        if self.is_opaque:
            self.add(
                f'<rect width="{SIDE}" height="{SIDE}" fill="{self.paint(self.paper, 0.05)}"/>'
            )
        if self.chance(0.1):
            self.faint_shape()
        layouts = [self.lettering, self.large_icon, self.shapes]
        self.random.choices(layouts, [64, 22, 14])[0]()
        everything = [element for element, _ in self.elements]
        unlettered = [element for element, is_text in self.elements if not is_text]
        return Scene(
            self.document(self.tints, everything),
            self.document(self.screens, everything),
            self.document(self.screens, unlettered),
            self.is_opaque,
        )

    def document(self, patterns: list[str], elements: list[str]) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE} {SIDE}">'
            f"<defs>{''.join(self.definitions + patterns)}</defs>{''.join(elements)}</svg>"
        )

    def add(self, element: str, *, is_text: bool = False) -> None:
        self.elements.append((element, is_text))

    def hue(self, saturation: float, value: float) -> Color:
        channels = colorsys.hsv_to_rgb(self.random.random(), saturation, value)
        red, green, blue = (round(255 * channel) for channel in channels)
        return red, green, blue

    def any_color(self) -> Color:
        uniform = self.random.uniform
        choices = [
            (0, 0, 0),
            (255, 255, 255),
            self.hue(uniform(0, 0.25), uniform(0.08, 0.35)),
            self.hue(0, uniform(0.1, 0.8)),
            self.hue(min(uniform(0.55, 1.15), 1), min(uniform(0.3, 1.1), 1)),
            self.hue(uniform(0.1, 0.6), uniform(0.4, 1)),
        ]
        return self.random.choices(choices, [13, 12, 14, 9, 43, 9])[0]

    def paper_color(self) -> Color:
        """On transparency, this is the paper that the artwork was meant for."""
        pale = self.hue(self.random.uniform(0, 0.12), self.random.uniform(0.9, 1))
        return self.random.choices([(255, 255, 255), pale, self.any_color()], [66, 10, 24])[0]

    def ink_on(self, ground: Color) -> Color:
        least_contrast = self.random.choice([15, 50, 80, 80])
        while True:
            ink = self.any_color()
            if abs(_luma(ink) - _luma(ground)) >= least_contrast:
                return ink

    def paint(self, color: Color, gradient_chance: float) -> str:
        if not self.chance(gradient_chance):
            return _code(color)
        name = f"paint{len(self.definitions)}"
        other = _code(_mix(color, self.any_color(), self.random.uniform(0.15, 0.9)))
        opacity = 0 if self.chance(0.08) else 1
        stops = (
            f'<stop stop-color="{_code(color)}"/>'
            f'<stop offset="1" stop-color="{other}" stop-opacity="{opacity}"/>'
        )
        if self.chance(0.3):
            place = f'cx="{self.random.random():.2f}" cy="{self.random.random():.2f}" r="0.8"'
            gradient = f'<radialGradient id="{name}" {place}>{stops}</radialGradient>'
        else:
            angle = self.random.choice([0, 90, 270, self.random.randrange(360)])
            turn = f'gradientTransform="rotate({angle} .5 .5)"'
            gradient = f'<linearGradient id="{name}" {turn}>{stops}</linearGradient>'
        self.definitions.append(gradient)
        return f"url(#{name})"

    def halftone(self) -> str:
        name = f"tint{len(self.tints)}"
        period = self.random.uniform(2.6, 5.2)
        radius = period * self.random.uniform(0.18, 0.46)
        ink = self.ink_on((255, 255, 255))
        tint = _mix((255, 255, 255), ink, math.pi * (radius / period) ** 2)
        stop = f'<stop stop-color="{_code(tint)}"/>'
        self.tints.append(f'<linearGradient id="{name}">{stop}</linearGradient>')
        angle = self.random.choice([45, self.random.uniform(0, 90)])
        self.screens.append(
            f'<pattern id="{name}" width="{period}" height="{period}" viewBox="-1 -1 2 2" '
            f'patternUnits="userSpaceOnUse" patternTransform="rotate({angle})">'
            '<rect x="-2" y="-2" width="4" height="4" fill="#fff"/>'
            f'<circle r="{2 * radius / period}" fill="{_code(ink)}"/></pattern>'
        )
        return f"url(#{name})"

    def lettering(self) -> None:
        """Lines of text from top to bottom, some on a band, behind a mark or over a rule."""
        top = self.random.uniform(-8, 3)
        while top < SIDE - 3:
            size = self.length(6.5, 15) if self.chance(0.58) else self.length(13, 46)
            height = size * self.random.uniform(0.9, 1.35)
            ink = self.random.choice(self.inks)
            left = self.random.uniform(-size, 6)
            if self.chance(0.13):
                band = f'x="{left:.2f}" y="{top:.2f}" width="{2 * SIDE}" height="{height:.2f}"'
                self.add(f'<rect {band} fill="{self.paint(ink, 0.3)}"/>')
                ink = self.ink_on(ink)
            elif size > 14 and self.chance(0.4):
                left = self.random.uniform(-4, 30)
                self.mark(left, top, 0.95 * height)
                left += height * self.random.uniform(1, 1.3)
            self.text(left, top + height / 2 + 0.3 * size, size, ink)
            top += height
            if self.chance(0.07):
                thickness = self.length(0.4, 4)
                rule = f'y="{top + 1:.2f}" width="{SIDE}" height="{thickness:.2f}"'
                self.add(f'<rect {rule} fill="{_code(self.random.choice(self.inks))}"/>')
                top += thickness + 2

    def words(self, face: Font) -> str:
        if not face.is_latin:
            return "".join(self.random.choices(face.characters, k=40))
        case = self.random.choices([str.lower, str.upper, str.capitalize], [38, 32, 30])[0]
        words = []
        for _ in range(12):
            word = "".join(self.random.choices(LETTERS, k=self.random.randint(2, 10)))
            words.append(case(word) + self.random.choice(SIGNS) * self.chance(0.15))
        return " ".join(words)

    def text(self, left: float, baseline: float, size: float, ink: Color) -> None:
        face = font(self.random.choice(self.random.choice(self.library.families)))
        tracking = self.random.choice([0, 0, 0, self.random.uniform(-0.04, 0.2)]) * face.units
        scale = size / face.units
        stretch = self.random.uniform(0.8, 1.25) if self.chance(0.2) else 1
        baseline = round(baseline) if self.chance(0.2) else baseline
        fill = self.paint(ink, 0.04)
        glyphs, advance = [], 0.0
        for character in self.words(face):
            if left + advance * scale * stretch > SIDE:
                break
            if self.chance(0.015):
                fill = _code(self.random.choice(self.inks))
            outline, width = face.glyph(character)
            glyphs.append(f'<path transform="translate({advance})" fill="{fill}" d="{outline}"/>')
            advance += width + tracking
        angle = self.random.uniform(-12, 12) if self.chance(0.03) else 0
        place = f"translate({left} {baseline}) rotate({angle}) scale({scale * stretch} {-scale})"
        self.add(f'<g transform="{place}">{"".join(glyphs)}</g>', is_text=True)

    def mark(self, left: float, top: float, size: float) -> None:
        ink = self.random.choice(self.inks)
        if self.chance(0.45):
            self.shape(left + size / 2, top + size / 2, size / 2, self.paint(ink, 0.2))
            self.icon(left + 0.17 * size, top + 0.17 * size, 0.66 * size, self.ink_on(ink))
        else:
            self.icon(left, top, size, ink)

    def icon(self, left: float, top: float, size: float, ink: Color) -> None:
        icon = self.random.choice(self.random.choice(self.library.icon_sets))
        body = icon.body.replace("currentColor", self.paint(ink, 0.12))
        self.add(f'<g transform="translate({left} {top}) scale({size / icon.side})">{body}</g>')

    def large_icon(self) -> None:
        size = self.length(36, 300)
        if size < 60:
            for x, y in [(0, 0), (48, 0), (0, 48), (48, 48)]:
                self.mark(x + self.random.random(), y + self.random.random(), size)
            return
        left, top = ((SIDE - size) * self.random.uniform(0.1, 0.9) for _ in range(2))
        self.icon(left, top, size, self.random.choice(self.inks))

    def faint_shape(self) -> None:
        color = _mix(self.paper, self.any_color(), self.random.uniform(0.02, 0.12))
        x, y = (self.random.uniform(0, SIDE) for _ in range(2))
        self.shape(x, y, self.length(20, 60), _code(color))

    def shapes(self) -> None:
        is_printed = self.is_opaque and self.chance(0.2)
        for _ in range(self.random.randint(5, 14)):
            x, y = (self.random.uniform(0, SIDE) for _ in range(2))
            radius = self.length(4, 50)
            color = self.random.choice([*self.inks, self.any_color()])
            fill = self.paint(color, 0.2)
            if is_printed and radius > 14 and self.chance(0.7):
                fill = self.halftone()
            pen = f'stroke="{_code(self.inks[0])}" stroke-width="{self.length(0.4, 4):.2f}"'
            name = f"blur{len(self.definitions)}"
            blur = f'<feGaussianBlur stdDeviation="{self.length(2.5, 6):.2f}"/>'
            area = 'x="-1" y="-1" width="3" height="3"'
            self.definitions.append(f'<filter id="{name}" {area}>{blur}</filter>')
            styles = [
                (fill, ""),
                (fill, pen),
                ("none", pen),
                (fill, f'opacity="{self.random.uniform(0.2, 0.8):.2f}"'),
                ("#000", f'opacity="{self.random.uniform(0.1, 0.4):.2f}" filter="url(#{name})"'),
            ]
            self.shape(x, y, radius, *self.random.choices(styles, [52, 16, 22, 7, 3])[0])

    def shape(self, x: float, y: float, radius: float, fill: str, style: str = "") -> None:
        other = radius * self.random.choice([1, self.random.uniform(0.3, 1)])
        rounding = self.random.choice([0, other * self.random.uniform(0.05, 0.6)])
        sides = self.random.randint(3, 8)
        is_star = self.chance(0.4)
        corners = []
        for index in range(2 * sides if is_star else sides):
            angle = math.tau * index / (2 * sides if is_star else sides)
            reach = 0.35 if is_star and index % 2 else 1
            corners.append(f"{reach * radius * math.sin(angle)},{reach * other * math.cos(angle)}")
        bulge = other * self.random.uniform(0.5, 1.9)
        outlines = [
            f'ellipse rx="{radius}" ry="{other}"',
            f'rect x="{-radius}" y="{-other}" width="{2 * radius}" height="{2 * other}" '
            f'rx="{rounding}"',
            f'polygon points="{" ".join(corners)}"',
            f'path d="M{-radius} 0Q0 {2 * other} {radius} 0Q0 {bulge} {-radius} 0Z"',
        ]
        outline = self.random.choices(outlines, [30, 35, 25, 10])[0]
        turn = self.random.choice([0, 0, self.random.uniform(0, 360)])
        place = f'transform="translate({x} {y}) rotate({turn})"'
        self.add(f'<{outline} {place} fill="{fill}" {style}/>')
