"""Hospitals' own layouts: sheet, tables, rival readings, the chosen one, roster. `importer` is the way in."""
