"""Reading users' tables: bytes to a grid of cells, and the tables built on that grid."""
