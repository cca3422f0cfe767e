"""The engine for the paper’s kinds of rule, which chooses a whole week at a time for each physician."""
