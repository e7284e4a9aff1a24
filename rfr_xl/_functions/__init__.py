"""The worksheet functions of the physics: their arguments, units and rules. Cell values in, cell values out."""
