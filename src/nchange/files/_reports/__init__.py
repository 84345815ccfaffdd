"""A judged roster, written to edit or to hand out."""
