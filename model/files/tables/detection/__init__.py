"""Finds the tables on a grid, what each is for, and which column holds which field."""
