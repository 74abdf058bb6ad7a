"""C-level support for the twins. Nothing here has a reference, and the paper needs none of it."""
