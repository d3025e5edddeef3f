"""What the planner types: the problem and its settings, their declared fields, edits and validation."""
