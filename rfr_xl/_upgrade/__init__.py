"""Checks a stored study for damage, and rebuilds it on the current template."""
