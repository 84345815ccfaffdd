"""The work on disk: opening, saving, downloads, and the draft that outlives a crash."""
