"""One host for every MILP tool, which each binding teaches to read and write its model."""
