"""The kinds of rule, each declared once, and the checker that is built on them."""
