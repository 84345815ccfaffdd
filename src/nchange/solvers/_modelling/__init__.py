"""What every encoding builds on: a solver's variables, read as terms, and the host that posts."""
