"""A workbook's zip, cells, addresses and formula texts. Nothing here knows of radio."""
