"""Every figure and sentence that a person reads, for the terminal, window, report and workbook alike."""
