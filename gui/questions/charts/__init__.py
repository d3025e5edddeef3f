"""The charts of the questions, painted alike on the screen and on paper."""
