"""The pricing problem: one person's cheapest schedule at given prices."""
