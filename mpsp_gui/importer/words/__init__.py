"""What the words in a cell mean: names, codes, parts of the day and dates."""
