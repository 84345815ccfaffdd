"""What a planner is working on: the tables as typed, the roster, and their history."""
