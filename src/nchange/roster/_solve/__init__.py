"""What lies around the search: proofs by a compact MIP, ties, and the reasons for no roster."""
