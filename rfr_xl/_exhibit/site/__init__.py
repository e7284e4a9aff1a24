"""The exhibit's section on the site: all antennas together."""
