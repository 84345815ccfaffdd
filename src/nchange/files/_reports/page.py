"""The roster as one self-contained page. The template escapes every value."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from nchange.files._reports import colours, listings, tradeoff
from nchange.files._reports.entries import Day, Entry
from nchange.files._reports.view import View

_CHARACTERS_ACROSS_A_PAGE = 110
_MOST_DAYS_ACROSS_A_PAGE = 31
_MARKS = ("change", "unmet", "broken", "moved", "leave", "out_of_post")
_SMALL_PRINT = 0.75  # The width of a letter in a role, against one in a shift's code.


def render_page(view: View) -> bytes:
    """HTML with no scripts and no links to other files."""
    environment = Environment(
        loader=PackageLoader(__package__ or "", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    shift_class = {shift: f"s{index}" for index, shift in enumerate(view.colours)}

    def cell_classes(entry: Entry, day: Day) -> str:
        ground = shift_class[entry.shift] if entry.shift else "weekend" if day.weekend else "off"
        seam = ["seam"] if 0 < day.number == view.from_day else []
        return " ".join([ground, *(mark for mark in _MARKS if getattr(entry, mark)), *seam])

    roles = {entry.role or "" for person in view.people for entry in person.entries}
    longest_code = max(*map(len, view.colours), *(int(len(r) * _SMALL_PRINT) for r in roles), 0)
    days_across = min(_MOST_DAYS_ACROSS_A_PAGE, _CHARACTERS_ACROSS_A_PAGE // (longest_code + 1))
    page = environment.get_template("page.html").render(
        view=view,
        blocks=view.blocks(days_across),
        shift_class=shift_class,
        cell_classes=cell_classes,
        tradeoff=tradeoff,
        listings=listings,
        colours=colours,
    )
    return page.encode(errors="replace")
