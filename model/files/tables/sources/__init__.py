"""From files and the clipboard to grids of cells."""
