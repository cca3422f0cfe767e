"""Reading a rota from a spreadsheet in whatever layout a hospital keeps it."""
