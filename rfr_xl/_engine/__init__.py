"""Calculates a workbook, around formualizer."""
