"""Builds a study workbook."""
