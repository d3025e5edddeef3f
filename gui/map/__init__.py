"""The map panel. `layout` works out a `Picture`, and `drawing` paints it."""

from gui.map.view import MapView

__all__ = ["MapView"]
