"""From an assignment to a plan with all of its figures, and what a solve gives back."""
