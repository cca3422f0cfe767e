"""From a sheet to its tables: runs of days, their headers, the cells beneath and the labels beside."""
