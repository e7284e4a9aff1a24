"""A workbook's styles: what each one looks like, and how to add another workbook's to them."""

import colorsys
import copy
from collections.abc import Iterator
from typing import TypeAlias

from lxml import etree

from .draft import Draft
from .package import Element, Package, sibling_tag

Look: TypeAlias = dict[str, object]  # XlsxWriter's format properties

_FONT_MARKS = {"b": "bold", "i": "italic", "strike": "font_strikeout", "u": "underline"}
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")
_FIRST_OWN_FORMAT = 164
# The children of a stylesheet, in the order that Excel insists on, as far as we add to them.
_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")


def looks_of(package: Package) -> list[Look]:
    """Each style's number format, emphasis and colours. What is plain, such as black on white, is left out."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS  # slow to import

    if not (part := package.part_of_kind(package.workbook_part, "styles")):
        return []
    styles, theme = package.xml(part), list(_theme_colours(package))
    fonts, fills = styles.findall("{*}fonts/*"), styles.findall("{*}fills/*")
    own_formats = {int(each.get("numFmtId", 0)): each.get("formatCode") for each in styles.iterfind("{*}numFmts/*")}
    looks = []
    for style in styles.iterfind("{*}cellXfs/*"):
        font, fill = fonts[int(style.get("fontId", 0))], fills[int(style.get("fillId", 0))]
        marks = (font.find(f"{{*}}{tag}") for tag in _FONT_MARKS)
        look: Look = {
            name: mark is not None and mark.get("val") not in ("0", "false", "none")
            for name, mark in zip(_FONT_MARKS.values(), marks, strict=True)
        }
        look["num_format"] = (BUILTIN_FORMATS | own_formats).get(int(style.get("numFmtId", 0)))
        look["font_color"] = _colour(font.find("{*}color"), theme, plain="#000000")
        look["bg_color"] = _colour(fill.find("{*}patternFill[@patternType='solid']/{*}fgColor"), theme, plain="#FFFFFF")
        looks.append({name: value for name, value in look.items() if value and value != "General"})
    return looks


def _theme_colours(package: Package) -> Iterator[str]:
    if part := package.part_of_kind(package.workbook_part, "theme"):
        theme = package.xml(part)
        for name in _THEME_ORDER:
            colour = theme.find(f".//{{*}}clrScheme/{{*}}{name}/*")
            yield "" if colour is None else colour.get("lastClr") or colour.get("val", "")


def _colour(element: Element | None, theme: list[str], plain: str) -> str:
    """Such as "#FF0000", or "" for none."""
    from openpyxl.styles.colors import COLOR_INDEX

    if element is None:
        return ""
    known = {"theme": theme, "indexed": list(COLOR_INDEX)}
    listed = (colours[int(number) : int(number) + 1] for key, colours in known.items() if (number := element.get(key)))
    digits = "".join(next(listed, [element.get("rgb", "")]))[-6:]
    if len(digits) != 6:
        return ""
    hue, light, saturation = colorsys.rgb_to_hls(*(byte / 255 for byte in bytes.fromhex(digits)))
    tint = float(element.get("tint", 0))
    light += tint * (1 - light if tint > 0 else light)
    colour = "#" + bytes(round(255 * each) for each in colorsys.hls_to_rgb(hue, light, saturation)).hex().upper()
    return "" if colour == plain else colour


def merge_styles(host: Draft, donor: Package) -> tuple[list[int], list[int]]:
    """Adds the donor's styles to the host's. Returns the new number of each cell style, and of each conditional one."""
    target = host.edit(host.package.part_of_kind(host.package.workbook_part, "styles"))
    source = donor.xml(donor.part_of_kind(donor.workbook_part, "styles"))
    numbers = {
        key: list(map(str, _added(target, source, listing)))
        for key, listing in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders"))
    }
    formats = _added_formats(target, source)
    for element in (*source.iterfind("{*}cellXfs/*"), *source.iterfind("{*}dxfs/*/{*}numFmt")):
        element.set("numFmtId", formats.get(number := element.get("numFmtId", "0"), number))
        element.attrib.update(
            {key: new[int(element.attrib[key])] for key, new in numbers.items() if key in element.attrib}
        )
    return _added(target, source, "cellXfs"), _added(target, source, "dxfs")


def _listing(styles: Element, tag: str) -> Element:
    if (listing := styles.find(f"{{*}}{tag}")) is None:
        earlier = [each for name in _ORDER[: _ORDER.index(tag)] for each in styles.iterchildren(f"{{*}}{name}")]
        styles.insert(len(earlier), listing := styles.makeelement(sibling_tag(styles, tag)))
    return listing


def _added(target: Element, source: Element, tag: str) -> list[int]:
    """Adds the items of one listing that the target lacks, and returns where each item now stands."""
    listing = _listing(target, tag)
    places = {_spelling(item): place for place, item in enumerate(listing)}
    items = source.findall(f"{{*}}{tag}/*")
    for item in items:
        if places.setdefault(_spelling(item), len(listing)) == len(listing):
            listing.append(copy.deepcopy(item))
    listing.set("count", str(len(listing)))
    return [places[_spelling(item)] for item in items]


def _spelling(item: Element) -> bytes:
    return etree.tostring(item, method="c14n", exclusive=True)


def _added_formats(target: Element, source: Element) -> dict[str, str]:
    """Adds the number formats that the target lacks, and returns each one's new id by its old one."""
    listing = _listing(target, "numFmts")
    ids = {each.get("formatCode"): each.attrib["numFmtId"] for each in listing}
    free = max([_FIRST_OWN_FORMAT - 1, *(int(each.attrib["numFmtId"]) for each in target.iter("{*}numFmt"))]) + 1
    new_ids = {}
    for number, each in enumerate(source.findall("{*}numFmts/*"), free):
        if (code := each.attrib["formatCode"]) not in ids:
            ids[code] = str(number)
            listing.append(listing.makeelement(each.tag, numFmtId=ids[code], formatCode=code))
        new_ids[each.attrib["numFmtId"]] = ids[code]
    listing.set("count", str(len(listing)))
    return new_ids
