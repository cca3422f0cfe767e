"""Spreadsheet-like grids: what each holds, how it is drawn, and how it takes keys and the mouse."""
