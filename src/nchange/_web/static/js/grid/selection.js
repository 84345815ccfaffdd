// The selected cells. A cell is a row and a column, counted from the first person and the first
// day. The cover's rows come after the people's, and the totals' columns after the days.

import { redraw } from "../screen.js";
import { state } from "../server.js";

/** The row of the days, and the column of the names. To select a heading selects its line. */
export const HEADING = -1;

/** Those of a person's totals that the grid shows. The panel has them all. */
export const TOTALS = ["Hours", "Weekends", "Changes"];

/** ARIA counts rows and columns from 1, and counts the headings. So does a CSS grid. */
export const toAria = (at) => at - HEADING + 1;
export const fromAria = (index) => Number(index) + HEADING - 1;

// The selection is the rectangle between these two. The head has the focus.
let anchor = { row: 0, column: 0 };
let head = anchor;

export function active() {
  return nearest(head);
}

/** Go to a cell, with the selection reaching back to `from`. */
export function select(to, from = to) {
  [head, anchor] = [to, from];
  redraw();
}

export function extendTo(to) {
  select(to, anchor);
}

/** The first and last row and column that are selected, among the people's days. */
export function bounds() {
  const [one, other] = [nearest(anchor), active()];
  const [top, bottom] = span(one.row, other.row, state.roster.people.length);
  const [left, right] = span(one.column, other.column, state.roster.days.length);
  return { top, bottom, left, right };
}

/** Each selected cell, as a person and a day. */
export function selected() {
  const { top, bottom, left, right } = bounds();
  const days = Array.from({ length: right - left + 1 }, (_, at) => left + at);
  const people = state.roster.people.slice(top, bottom + 1);
  return people.flatMap((person) => days.map((day) => [person, day]));
}

export function focusActive() {
  const grid = document.querySelector(".grid");
  const cell = grid?.querySelector('[tabindex="0"]');
  if (!cell) return;
  scrollClear(grid, cell);
  cell.focus({ preventScroll: true });
}

/** Scroll a cell out from under the names, days, totals and cover, which stay in view. */
function scrollClear(grid, cell) {
  const boxOf = (selector) => grid.querySelector(selector).getBoundingClientRect();
  const { left, right, top, bottom } = cell.getBoundingClientRect();
  const corner = boxOf(".name");
  const edge = grid.getBoundingClientRect().top + grid.clientHeight;
  const floor = cell.closest(".people") ? Math.min(boxOf(".cover").top, edge) : edge;
  if (!cell.matches(".name, .total")) {
    grid.scrollLeft += overhang(left, right, corner.right, boxOf(".total").left);
  }
  if (!cell.closest(".days")) grid.scrollTop += overhang(top, bottom, corner.bottom, floor);
}

/** How far an interval sticks out of another: negative before its start, positive past its end. */
function overhang(start, end, least, most) {
  return Math.min(0, start - least) || Math.max(0, end - most);
}

function span(one, other, count) {
  if (one === HEADING || other === HEADING) return [0, count - 1];
  return [Math.min(one, other), Math.min(Math.max(one, other), count - 1)];
}

/** The nearest cell that exists. The cover has no totals. */
function nearest({ row, column }) {
  const { people, cover, days } = state.roster;
  const within = (at, count) => Math.max(HEADING, Math.min(at, count - 1));
  const columns = days.length + (row < people.length ? TOTALS.length : 0);
  return { row: within(row, people.length + cover.length), column: within(column, columns) };
}
