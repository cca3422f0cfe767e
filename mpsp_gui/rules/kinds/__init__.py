"""A module for each kind of rule."""
