// The sizes of the grid, and which of its rows and days are near enough to the view to be drawn.

import { redraw } from "../screen.js";
import { state } from "../server.js";

const MOST_CELLS_DRAWN_WHOLE = 3200; // A month of a hundred people.
const MOST_CELLS_PRINTED_WHOLE = 20_000;
const STRIDE = 7; // What is drawn of a larger grid moves by so many rows or days at a time.
const MOST_ROOMY_DAYS = 21; // A longer period has narrow days, and shorter texts in them.
const MOST_ROOMY_PEOPLE = 16;

// In pixels. Widths are estimated from lengths, since measuring text would force a layout.
const LETTER = { code: 8, name: 6.8, small: 5.4 };
const NAME = { least: 84, most: 200, padding: 24 };
const DAY = { least: 24, most: 96, padding: 12 };
const ROW = { roomy: 36, tight: 26 };

let isPrinting = false;
let lastPosition = "";

export function isDense() {
  return state.roster.days.length > MOST_ROOMY_DAYS;
}

/** In narrow days, a level that is as it should be shows only the number of people. */
export function levelText(level) {
  if (!level) return "";
  return isDense() && !level.surplus ? String(level.staffed) : level.text;
}

/** The width of the names, the least width of a day, and the height of a row. */
export function sizes() {
  const { people, cover, shifts } = state.roster;
  const codes = shifts.map(({ code }) => code);
  const roles = shifts.flatMap((shift) => Object.values(shift.roles));
  const names = people.map(({ name }) => name);
  const labels = cover.map(({ label }) => `Cover ${label}`);
  const name = Math.max(LETTER.name * longest(names), LETTER.small * longest(labels));
  const code = Math.max(LETTER.code * longest(codes), LETTER.small * longest(roles));
  return {
    name: within(NAME, name),
    day: within(DAY, code),
    row: people.length > MOST_ROOMY_PEOPLE && !roles.length ? ROW.tight : ROW.roomy,
  };
}

/** The rows and the days to draw, in order. The active cell is among them, to keep the focus. */
export function viewport(size, active) {
  const { people, days } = state.roster;
  const most = isPrinting ? MOST_CELLS_PRINTED_WHOLE : MOST_CELLS_DRAWN_WHOLE;
  const all = { rows: [...people.keys()], days: [...days.keys()] };
  if (people.length * days.length <= most) return all;
  const [firstRow, firstDay] = position(size);
  const grid = document.querySelector(".grid");
  const rowsInView = (grid?.clientHeight ?? innerHeight) / size.row;
  const daysInView = ((grid?.clientWidth ?? innerWidth) - size.name) / size.day;
  const isNear = (at, first, inView) => at >= first && at < first + inView + STRIDE;
  return {
    rows: all.rows.filter((at) => at === active.row || isNear(at, firstRow, rowsInView)),
    days: all.days.filter((at) => at === active.column || isNear(at, firstDay, daysInView)),
  };
}

export function onscroll() {
  const now = position(sizes()).join();
  if (now !== lastPosition) redraw();
  lastPosition = now;
}

/** The first row and day to draw. They lie at least half a stride before the first in view. */
function position(size) {
  const { scrollTop = 0, scrollLeft = 0 } = document.querySelector(".grid") ?? {};
  const firstInView = [scrollTop / size.row, scrollLeft / size.day];
  return firstInView.map((at) => Math.floor(at / STRIDE - 0.5) * STRIDE);
}

function longest(texts) {
  return Math.max(0, ...texts.map((text) => text.length));
}

function within({ least, most, padding }, width) {
  return Math.min(most, Math.max(least, width + padding));
}

for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    isPrinting = type === "beforeprint";
    redraw();
  });
}
