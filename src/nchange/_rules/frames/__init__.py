"""Columns and data frames of other libraries, which are imported only by whoever made the data."""
