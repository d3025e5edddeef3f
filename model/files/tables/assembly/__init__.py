"""Reads the chosen tables into a project, and says what was assumed."""
