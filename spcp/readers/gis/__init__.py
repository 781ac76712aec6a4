"""GIS files, from bytes to layers of shapes with their attributes."""
