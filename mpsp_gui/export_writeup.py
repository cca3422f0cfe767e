"""The former name of `export_answer`."""
