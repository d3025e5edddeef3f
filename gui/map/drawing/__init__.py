"""Draws a picture on any painter: the window's, a PNG's or the report's."""
