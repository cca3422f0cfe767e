"""The engine for any rules: it makes rows of their limits, and knows no kind by name."""
