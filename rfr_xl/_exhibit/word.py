"""A Word document made of styled paragraphs, tables and pictures. It knows nothing of antennas."""

from collections import Counter
from collections.abc import Sequence
from importlib.resources import files
from io import BytesIO
from typing import NamedTuple, TypeAlias, cast

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.oxml.text.paragraph import CT_P
from docx.shared import Inches
from docx.text.paragraph import Paragraph
from lxml import etree

from .._text import printable

PAGE_IN, MARGIN_IN = (8.5, 11), 1
TEXT_WIDTH_IN = PAGE_IN[0] - 2 * MARGIN_IN

_END_MARGIN_IN = 0.85  # at the top and the bottom
_W = qn("w:")
_NEEDED_PARTS = {
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
    RELATIONSHIP_TYPE.THEME,
}
# Without this, Word opens the file in compatibility mode.
_CURRENT_FORMAT = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": "15"}


class Span(NamedTuple):
    text: str
    bold: bool = False
    highlighted: bool = False
    subscript: bool = False


Text: TypeAlias = str | list[Span]
Element: TypeAlias = etree._Element


class Column(NamedTuple):
    """Columns share the page's width in proportion to `weight`."""

    heading: Text
    weight: float
    numeric: bool = False


class Word:
    def __init__(self, title: str, header: str) -> None:
        self._document = docx.Document()
        self._captions: Counter[str] = Counter()
        self._clear_template()
        self._style_ids = {style.name: style.style_id for style in self._document.styles}
        self._document.core_properties.title = title
        section = self._document.sections[0]
        self._end: Element = section._sectPr  # the body's last element
        section.page_width, section.page_height = map(Inches, PAGE_IN)
        section.left_margin = section.right_margin = Inches(MARGIN_IN)
        section.top_margin = section.bottom_margin = Inches(_END_MARGIN_IN)
        _write(section.header.paragraphs[0]._p, header)
        footer = section.footer.paragraphs[0]._p
        for words, code in (("Page ", "PAGE"), (" of ", "NUMPAGES")):
            _write(footer, words)
            _field(footer, code, 1)

    def _clear_template(self) -> None:
        """The library's blank document brings its own author, dates, thumbnail and styles."""
        document = self._document
        for relationships in (document.part.package.rels, document.part.rels):
            for key in [key for key, each in relationships.items() if each.reltype not in _NEEDED_PARTS]:
                del relationships[key]
        document.core_properties._element[:] = []
        document.styles.element[:] = parse_xml(files(__package__).joinpath("styles.xml").read_bytes())
        compatibility = OxmlElement("w:compat")
        compatibility.append(OxmlElement("w:compatSetting", {qn(f"w:{k}"): v for k, v in _CURRENT_FORMAT.items()}))
        document.settings.element[:] = [compatibility]

    def paragraph(
        self, text: Text, style: str = "Body Text", *, keep_with_next: bool = False, new_page: bool = False
    ) -> Paragraph:
        element = OxmlElement("w:p")
        self._end.addprevious(element)
        properties = self._start(element, style, keep_with_next=keep_with_next)
        if new_page:
            _add(properties, "pageBreakBefore")
        _write(element, text)
        return Paragraph(cast(CT_P, element), self._document)

    def _start(self, paragraph: Element, style: str, *, keep_with_next: bool) -> Element:
        """Gives an empty paragraph its properties, and returns them."""
        properties = _add(paragraph, "pPr")
        _add(properties, "pStyle", val=self._style_ids[style])
        if keep_with_next:
            _add(properties, "keepNext")
        return properties

    def heading(self, text: str, level: int = 1, *, new_page: bool = False) -> None:
        self.paragraph(text, f"Heading {level}", new_page=new_page)

    def blanks(self, labels: Sequence[str]) -> None:
        """Lines to fill in by hand, kept on one page."""
        for label in labels:
            self.paragraph(label, "Signature Line", keep_with_next=label != labels[-1]).add_run("\t\t")

    def table(
        self, caption: str, columns: Sequence[Column], rows: Sequence[Sequence[Text]], *, whole: bool = True
    ) -> None:
        """A `whole` table stays on one page; any other repeats its headings on each. No caption, no number."""
        if caption:
            self._caption("Table", caption, keep_with_next=True)
        table = self._document.add_table(0, len(columns), "Exhibit Table")
        table.autofit = False
        inches_per_weight = TEXT_WIDTH_IN / sum(column.weight for column in columns)
        widths = [Inches(column.weight * inches_per_weight) for column in columns]
        for grid, width in zip(table.columns, widths, strict=True):
            grid.width = width
        for index, texts in enumerate([[column.heading for column in columns], *rows]):
            row = _add(table._tbl, "tr")
            properties = _add(row, "trPr")
            _add(properties, "cantSplit")
            if not index:
                _add(properties, "tblHeader")
            keep_with_next = index < len(rows) and (whole or not index)
            for column, width, text in zip(columns, widths, texts, strict=True):
                self._cell(row, column, width.twips, text, keep_with_next=keep_with_next)

    def _cell(self, row: Element, column: Column, twips: int, text: Text, *, keep_with_next: bool) -> None:
        cell = _add(row, "tc")
        _add(_add(cell, "tcPr"), "tcW", type="dxa", w=str(twips))
        paragraph = _add(cell, "p")
        properties = self._start(paragraph, "Table Text", keep_with_next=keep_with_next)
        if column.numeric:
            _add(properties, "jc", val="right")
        _write(paragraph, text)

    def picture(self, png: bytes, caption: str) -> None:
        shape = self.paragraph("", "Picture").add_run().add_picture(BytesIO(png), width=Inches(TEXT_WIDTH_IN))
        shape._inline.attrib.update({"distL": "0", "distR": "0"})  # LibreOffice would add margins
        shape._inline.docPr.set("descr", printable(caption))
        self._caption("Figure", caption)

    def _caption(self, kind: str, text: str, *, keep_with_next: bool = False) -> None:
        self._captions[kind] += 1
        paragraph = self.paragraph(f"{kind} ", "Caption", keep_with_next=keep_with_next)._p
        _field(paragraph, rf"SEQ {kind} \* ARABIC", self._captions[kind])
        _write(paragraph, f". {text}")

    def to_bytes(self) -> bytes:
        file = BytesIO()
        self._document.save(file)
        return file.getvalue()


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    """Appends, so callers keep the schema's order. python-docx searches for each place, which is slow for a fleet."""
    return etree.SubElement(parent, _W + tag, {_W + name: value for name, value in attributes.items()})


def _write(paragraph: Element, text: Text) -> None:
    for span in [Span(text)] if isinstance(text, str) else text:
        if span.text:
            _run(paragraph, span)


def _run(paragraph: Element, span: Span) -> None:
    run = _add(paragraph, "r")
    if span.bold or span.highlighted or span.subscript:
        properties = _add(run, "rPr")
        if span.bold:
            _add(properties, "b")
        if span.highlighted:
            _add(properties, "highlight", val="yellow")
        if span.subscript:
            _add(properties, "vertAlign", val="subscript")
    words = _add(run, "t")
    words.set(qn("xml:space"), "preserve")
    words.text = printable(span.text)


def _field(paragraph: Element, code: str, value: int) -> None:
    """A number that Word keeps up to date; `value` stands until it does."""

    def mark(kind: str) -> None:
        _add(_add(paragraph, "r"), "fldChar", fldCharType=kind)

    mark("begin")
    _add(_add(paragraph, "r"), "instrText").text = code
    mark("separate")
    _write(paragraph, str(value))
    mark("end")
