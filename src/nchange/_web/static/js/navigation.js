// Which part of the work is in view, and going to a cell of the roster or a row of the ward.

import { focusActive, HEADING, select } from "./grid/selection.js";
import { redraw } from "./screen.js";
import { state } from "./server.js";
import { button } from "./widgets.js";

/** `table` names the ward's table in view, or is null for the roster. `row` is lit in it. */
export const view = { table: null, lastTable: "Staff", row: null, page: 0, filter: "" };

export function showTable(table, row = null) {
  Object.assign(view, { table, lastTable: table ?? view.lastTable, row, page: null, filter: "" });
  redraw();
}

export function shownTable() {
  const { tables } = state.ward;
  return tables.find(({ name }) => name === view.table) ?? tables[0];
}

/** The reader's error, if it is at a place to go to. */
export function errorInTables() {
  return state.ward.remarks.find(({ kind, table }) => kind === "error" && table);
}

/** A place is a table with perhaps a row and a column, or else a cell of the roster. */
export function goTo(place) {
  if (place.table) goToRow(place);
  else goToCell(place);
}

function goToRow({ table, row, column }) {
  showTable(table, row);
  const line = document.querySelector(`[data-line="${row}"]`);
  const box = line?.querySelector(`[data-column="${column}"]`) ?? line?.querySelector("input");
  box?.focus();
}

/** With no day it is the person's name. With no person it is a line of the cover, or the day. */
function goToCell({ person, coverLine, day }) {
  showTable(null);
  const { people = [] } = state.roster;
  const personRow = people.findIndex(({ name }) => name === person);
  select({ row: coverLine >= 0 ? people.length + coverLine : personRow, column: day ?? HEADING });
  focusActive();
}

export function placeLink(place) {
  if (!place) return null;
  return button(place.text ?? "Go to the cell", () => goTo(place), { class: "link place" });
}
