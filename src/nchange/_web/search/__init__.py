"""The search, in a process of its own, so that the page never waits for it."""
