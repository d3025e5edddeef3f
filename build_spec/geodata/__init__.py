"""Packs the gazetteer and the base map into resources/. docs/places.md tells how to run it."""
