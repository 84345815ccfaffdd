"""Why a ward has no roster."""
