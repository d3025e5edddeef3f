"""Where the planner edits the settings: the strip above the tables, and the dialog."""
