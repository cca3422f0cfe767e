"""Questions answered by solving again: why, what if, and the capacity studies."""
