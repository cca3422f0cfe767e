"""Keeping the user's work: its file, its autosave, and the log of unexpected errors."""
