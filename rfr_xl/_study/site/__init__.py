"""The site: where the antennas stand and aim, and the exposure at each place that people can reach."""
