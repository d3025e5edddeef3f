"""Towns in the tables: completion, the list of rows in doubt, and suggested sites."""
