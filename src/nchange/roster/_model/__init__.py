"""A ward without its rules: shifts, staff, cover and requests, and what makes them well formed."""
