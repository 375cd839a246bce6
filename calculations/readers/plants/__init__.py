"""Tables of a grid's power units."""
