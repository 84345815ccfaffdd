"""Rules as automata, counters and graphs. These need only NumPy."""
