"""Rows whose dates lie outside the period, or run past it, so that one ward can serve all year."""

from nchange.files._instances.dates import outside
from nchange.files._instances.notices import notify_at
from nchange.files._instances.selection import Selection
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.ward import Ward


class Overhang:
    """Gathers such rows for one notice of each kind, since a mistyped year looks the same."""

    def __init__(self, ward: Ward) -> None:
        self._period, self._outside = range(ward.days), outside(ward)
        self._passed_over: list[Cell] = []
        self._clipped: list[Cell] = []
        self._repeats = ward.repeats != "no"
        self._first_period_only: list[Cell] = []

    def passes_over(self, cell: Cell, selection: Selection) -> bool:
        """Whether the cell's row lies wholly outside the period. If so, it is counted."""
        if lies_outside := selection.lies_outside(self._period):
            self._passed_over.append(cell)
        return lies_outside

    def clip(self, cell: Cell, selection: Selection) -> None:
        """Count a row that runs past the period, and refuse one that lies wholly outside it."""
        if selection.lies_outside(self._period):
            cell.fail(
                f"{quoted(cell.text)} is {self._outside}. To keep the row all year, give its days "
                "a label in Calendar"
            )
        if selection.runs_past(self._period):
            self._clipped.append(cell)
        if self._repeats and any(side.words for side in selection):
            self._first_period_only.append(cell)

    def notify(self) -> None:
        """Issue the notices."""
        for cells, lies, fate in (
            (self._passed_over, "", "passed over"),
            (self._clipped, "partly ", "clipped to it"),
        ):
            if cells:
                count = f"{len(cells):,} rows are" if cells[1:] else "1 row is"
                first = ", of which this is the first" if cells[1:] else ""
                cause = f"{quoted(cells[0].text)} is {lies}{self._outside}"
                notify_at(cells[0], f"{cause}; {count} {fate}{first}")
        for cell in self._first_period_only[:1]:
            notify_at(
                cell,
                f"the roster repeats, so {quoted(cell.text)} is read for the first period alone, "
                "and the same days of every period follow it; to follow the calendar, roll the "
                "roster out with --until, and mend that in a ward that does not repeat",
            )
