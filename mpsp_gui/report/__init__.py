"""Printed pages and plots."""
