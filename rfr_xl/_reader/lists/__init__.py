"""Reads a list of antennas, whose headings are the user's."""
