"""Covering for someone who is absent, by moving a few cells."""
