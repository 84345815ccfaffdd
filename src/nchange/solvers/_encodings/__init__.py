"""The encodings, written once for every solver."""
