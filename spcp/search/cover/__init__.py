"""Set covering: can p columns hold every row between them? Nothing here knows of distances."""
