"""The schedule as tables for people, the same on screen, on paper and in workbooks."""
