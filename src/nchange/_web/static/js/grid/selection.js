// The selected cells. Row -1 is the days' headings and column -1 the names: each stands for its
// whole line. The cover's rows come after the people's, and the totals' columns after the days.

import { redraw } from "../screen.js";
import { state } from "../server.js";

export const TOTALS = ["Hours", "Weekends", "Changes"]; // Those of a person's totals that the grid shows.

let anchor = { row: 0, column: 0 };
let head = anchor;

/** The cell that has the focus. */
export const active = () => inside(head);

/** Go to a cell, with the selection reaching back to `from`. */
export function select(to, from = to) {
  [head, anchor] = [to, from];
  redraw();
}

export const extendTo = (to) => select(to, anchor);

/** The first and last row and column that are selected, among the people's days. */
export function bounds() {
  const [one, other] = [inside(anchor), active()];
  const span = (a, b, count) => (Math.min(a, b) < 0 ? [0, count - 1] : [Math.min(a, b), Math.min(Math.max(a, b), count - 1)]);
  const [top, bottom] = span(one.row, other.row, state.roster.people.length);
  const [left, right] = span(one.column, other.column, state.roster.days.length);
  return { top, bottom, left, right };
}

/** Each selected cell, as a person's view and a day. */
export function selected() {
  const { top, bottom, left, right } = bounds();
  const days = Array.from({ length: right - left + 1 }, (_, at) => left + at);
  return state.roster.people.slice(top, bottom + 1).flatMap((person) => days.map((day) => [person, day]));
}

/** Focus the active cell, and scroll it clear of the headings that stay in view. */
export function focusActive() {
  const grid = document.querySelector(".grid");
  const cell = grid?.querySelector('[tabindex="0"]');
  if (!cell) return;
  const box = (element) => element.getBoundingClientRect();
  const past = (low, high, least, most) => Math.min(0, low - least) || Math.max(0, high - most);
  const { left, right, top, bottom } = box(cell);
  const [corner, totals] = [box(grid.querySelector(".name")), box(grid.querySelector(".total"))];
  const floor = Math.min(box(grid.querySelector(".cover")).top, box(grid).top + grid.clientHeight);
  if (!cell.matches(".name, .total")) grid.scrollLeft += past(left, right, corner.right, totals.left);
  if (cell.closest(".people")) grid.scrollTop += past(top, bottom, corner.bottom, floor);
  else if (cell.closest(".cover")) grid.scrollTop += past(top, bottom, corner.bottom, box(grid).top + grid.clientHeight);
  cell.focus({ preventScroll: true });
}

/** The nearest cell that exists. */
function inside({ row, column }) {
  const { people, cover, days } = state.roster;
  const within = (value, most) => Math.max(-1, Math.min(value, most - 1));
  const isPerson = row < people.length;
  return { row: within(row, people.length + cover.length), column: within(column, days.length + (isPerson ? TOTALS.length : 0)) };
}
