"""What every panel shares: the application, its theme, small widgets, dialogs and drawing."""
