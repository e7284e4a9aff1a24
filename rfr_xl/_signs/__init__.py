"""Printable signs for fixed antennas, and labels for moving ones."""
