"""The window's tabs and the panel beside the master schedule."""
