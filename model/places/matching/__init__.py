"""From what a planner wrote to the place that is meant."""
