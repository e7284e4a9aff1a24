"""Antennas, their site, their results and the rows of their tables. Nothing here touches a file."""
