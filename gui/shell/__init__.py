"""The main window, its menus and start page, and the commands that they give."""
