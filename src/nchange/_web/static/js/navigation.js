// Which part of the work is in view, and going to a cell of the roster or a row of the ward.

import { focusActive, select } from "./grid/selection.js";
import { redraw } from "./screen.js";
import { state } from "./server.js";
import { button } from "./widgets.js";

/** `table` is the name of the ward's table in view, or null for the roster. */
export const view = { table: null, lastTable: "Staff", row: null, page: 0, filter: "" };

export function showTable(table, row = null) {
  Object.assign(view, { table, lastTable: table ?? view.lastTable, row, page: null, filter: "" });
  redraw();
}

export function shownTable() {
  const { tables } = state.ward;
  return tables.find(({ name }) => name === view.table) ?? tables[0];
}

/** A place is a table with perhaps a row and a column, or else a person and a day. */
export function goTo(place) {
  if (place.table) {
    showTable(place.table, place.row);
    const row = document.querySelector(`[data-line="${place.row}"]`);
    const box = row?.querySelector(`[data-column="${place.column}"]`) ?? row?.querySelector("input");
    box?.focus();
    return;
  }
  showTable(null);
  const { people } = state.roster;
  const row = people?.findIndex(({ name }) => name === place.person) ?? -1;
  select({ row: place.coverLine >= 0 ? people.length + place.coverLine : row, column: place.day ?? -1 });
  focusActive();
}

export function placeLink(place) {
  return place && button(place.text ?? "Go to the cell", () => goTo(place), { class: "link place" });
}
