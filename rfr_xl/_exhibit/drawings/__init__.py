"""The exhibit's charts and side views."""
