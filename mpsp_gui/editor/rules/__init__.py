"""The Rules tab, and the form that is drawn from a kind of rule."""
