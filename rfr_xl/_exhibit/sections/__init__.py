"""The exhibit's text and tables. One module writes each section."""
