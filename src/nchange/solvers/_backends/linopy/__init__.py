"""linopy: whole-array forms for the common rules, and the MILP host, tiled, for all the others."""
