"""The ways in which a table may be read. Each gives a `Reading`, and `weighing` says which is a rota."""
