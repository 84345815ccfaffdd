"""A row that a report cites, as something that the page can go to."""

from nchange._web.search.pins import pin_at
from nchange._web.work.tables import cited


def place_view(place: str) -> dict[str, object] | None:
    """A row of a table, or a pinned cell."""
    if pin := pin_at(place):
        return {"person": pin[0], "day": pin[1]}
    if found := cited(place):
        schema, row = found
        text = f"{schema.name}, row {row}" if row else schema.name
        return {"table": schema.name, "row": row, "text": text}
    return None
