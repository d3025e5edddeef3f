"""What is said about the reader's guesses."""

GUESSES = "Assumed when the data was read"
MAY_BE_THE_CAUSE = "A wrong guess could be the cause. When the data was read, this was assumed:"
