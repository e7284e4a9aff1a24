"""The Site sheet: the antennas in place, and the places that people can reach."""
