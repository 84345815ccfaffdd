"""Planning a roster that repeats or rotates, so that its rows join up into circles."""
