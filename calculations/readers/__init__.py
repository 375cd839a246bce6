"""Users' files: bytes to cells, cells to a layout, and the layout to values."""
