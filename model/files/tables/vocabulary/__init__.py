"""What headings, titles and cells say. The words are data, in `languages/`; the grammar is here."""
