"""CPMpy: a host, and the expressions that decompose through it."""
