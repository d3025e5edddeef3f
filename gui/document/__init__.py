"""The open project: its undo stack, its recovery copy and its background jobs."""
