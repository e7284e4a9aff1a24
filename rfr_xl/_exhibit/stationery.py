"""The empty document that the exhibit is written into: our own, or the firm's with its styles, header and footer."""

import zipfile
from importlib.resources import files
from io import BytesIO
from typing import Any, cast

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.opc.part import PartFactory
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.oxml.styles import CT_Styles
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.section import Section
from docx.shared import Inches
from lxml import etree

from .._errors import UserError
from .._study.model import A4, LETTER

PAPER_IN = {LETTER: (8.5, 11), A4: (210 / 25.4, 297 / 25.4)}

_MARGINS_IN = {"left_margin": 1, "right_margin": 1, "top_margin": 0.85, "bottom_margin": 0.85}
_OUR_PARTS = {
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
    RELATIONSHIP_TYPE.THEME,
}
# Nothing else of a template comes along, so an earlier client's pictures, comments or properties cannot be filed.
_TEMPLATE_PARTS = _OUR_PARTS | {
    RELATIONSHIP_TYPE.NUMBERING,
    RELATIONSHIP_TYPE.FONT_TABLE,
    RELATIONSHIP_TYPE.FOOTNOTES,
    RELATIONSHIP_TYPE.ENDNOTES,
    RELATIONSHIP_TYPE.CUSTOM_XML,  # a header's fields may be bound to it
}
# Without this, Word opens the file in compatibility mode.
_CURRENT_FORMAT = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": "15"}
_WORD_TEMPLATE = "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_NOT_WORD = "this is not a Word document without macros. Save it from Word as .docx, with no password."

PartFactory.part_type_for[_WORD_TEMPLATE] = DocumentPart  # python-docx knows no .dotx


def our_stationery(paper: str) -> Document:
    document = docx.Document()
    _keep_parts(document, _OUR_PARTS)
    document.styles.element[:] = _our_styles()
    compatibility = OxmlElement("w:compat")
    compatibility.append(OxmlElement("w:compatSetting", {qn(f"w:{k}"): v for k, v in _CURRENT_FORMAT.items()}))
    document.settings.element[:] = [compatibility]
    section = document.sections[0]
    section.page_width, section.page_height = map(Inches, PAPER_IN[paper])
    for name, margin_in in _MARGINS_IN.items():
        setattr(section, name, Inches(margin_in))
    return document


def firms_stationery(template: bytes, paper: str) -> Document:
    """The template without its body, and with those of our styles that it lacks. Raises UserError."""
    document = _opened(template)
    body = document.element.body
    body.get_or_add_sectPr()
    page_setup = document.sections[0]._sectPr
    body[:] = [page_setup]
    _keep_parts(document, _TEMPLATE_PARTS, page_setup.xpath(".//@r:id"))
    _drop_notes(document)
    _add_missing_styles(document)
    _fill_in_page(document.sections[0], paper)
    return document


def has_body(template: bytes) -> bool:
    """Whether a template has text or pictures outside its header and footer. The exhibit leaves them out."""
    return bool(_opened(template).element.body.xpath(".//w:t[normalize-space()] | .//w:drawing | .//w:pict"))


def _opened(template: bytes) -> Document:
    try:
        part = Package.open(BytesIO(template)).main_document_part
    except (zipfile.BadZipFile, KeyError, ValueError, OpcError, etree.XMLSyntaxError):
        raise UserError(_NOT_WORD) from None
    if not isinstance(part, DocumentPart):
        raise UserError(_NOT_WORD)
    part._content_type = CONTENT_TYPE.WML_DOCUMENT_MAIN
    return cast(Document, part.document)


def _our_styles() -> CT_Styles:
    return cast(CT_Styles, parse_xml(files(__package__).joinpath("styles.xml").read_bytes()))


def _keep_parts(document: Document, kinds: set[str], linked_ids: list[str] | None = None) -> None:
    """Drops the document's properties, and each part that is neither of these kinds nor linked from the page."""
    for relationships, kept_ids in ((document.part.package.rels, []), (document.part.rels, linked_ids or [])):
        for key, relationship in list(relationships.items()):
            if relationship.reltype not in kinds and key not in kept_ids:
                del relationships[key]
    document.core_properties._element[:] = []


def _drop_notes(document: Document) -> None:
    """Drops the footnotes and endnotes of the template's body. Their separators, which have a type, must stay."""
    for relationship in document.part.rels.values():
        if relationship.reltype in (RELATIONSHIP_TYPE.FOOTNOTES, RELATIONSHIP_TYPE.ENDNOTES):
            notes = parse_xml(relationship.target_part.blob)
            notes[:] = [note for note in notes if note.get(qn("w:type"), "normal") != "normal"]
            relationship.target_part._blob = etree.tostring(notes, encoding="UTF-8", standalone=True)


def _add_missing_styles(document: Document) -> None:
    """Styles match by name. Their ids differ with Word's language: "heading 1" is "berschrift1" in German."""
    styles = document.styles.element
    their_ids = {(style.name_val or "").lower(): style.styleId for style in styles.style_lst}
    ours: list[Any] = _our_styles().findall(qn("w:style"))
    ids = {style.styleId: their_ids.get(style.name_val.lower(), f"Rfr{style.styleId}") for style in ours}
    for style in ours:
        if style.name_val.lower() not in their_ids:
            style.styleId = ids[style.styleId]
            style.default = None
            for link in style.xpath("w:basedOn | w:next"):
                link.val = ids[link.val]
            styles.append(style)


def _fill_in_page(section: Section, paper: str) -> None:
    """A template that another program wrote may have no paper or margins."""
    if not (section.page_width and section.page_height):
        section.page_width, section.page_height = map(Inches, PAPER_IN[paper])
    for name, margin_in in _MARGINS_IN.items():
        if getattr(section, name) is None:
            setattr(section, name, Inches(margin_in))
