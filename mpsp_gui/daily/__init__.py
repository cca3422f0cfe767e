"""The jobs that follow a finished schedule: absences, swaps, issuing it, tallies and the next period."""
