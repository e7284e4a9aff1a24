"""Reads a study workbook, whose headings are ours."""
