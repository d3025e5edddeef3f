"""What the map shows and where each row stands on it. No pixels are drawn here."""
