"""The window's answers to "why?" and "what if?": advice on a cell, costs and studies."""
