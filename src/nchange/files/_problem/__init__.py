"""Problem files: one sequence in JSON."""
