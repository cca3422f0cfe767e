"""The roster as plain values, the edits to it, and the rule checker."""
