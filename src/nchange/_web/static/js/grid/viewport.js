// Which rows and days of a large roster are near enough to the view to be drawn.

import { redraw } from "../screen.js";
import { state } from "../server.js";

const DRAWN_WHOLE = 3200; // Cells. A month of a hundred people still redraws within a frame or two.
const PRINTED_WHOLE = 20_000;
const STRIDE = 7; // The window moves by so many lines at a time, and has as many to spare.
const LETTER = 8; // In pixels, as are the sizes below.

let isPrinting = false;
let drawn = "";

/** The width of the names, the least width of a day, and the height of a row. */
export function sizes() {
  const { people, cover, shifts } = state.roster;
  const longest = (texts) => Math.max(0, ...texts.map((text) => text.length));
  const roles = shifts.flatMap((shift) => Object.values(shift.roles));
  const code = Math.max(longest(shifts.map((shift) => shift.code)), 0.7 * longest(roles));
  const labels = cover.map((line) => `Cover ${line.label}`);
  const name = Math.max(longest(people.map((person) => person.name)), 0.75 * longest(labels));
  const staffed = Math.max(0, ...cover.flatMap((line) => line.levels.map((level) => level?.text.replace(/[▲▼]/, "").length ?? 0)));
  return {
    name: Math.min(200, Math.max(84, name * LETTER * 0.85 + 24)),
    day: Math.min(96, Math.max(26, code * LETTER + 12, staffed * 5.2)),
    row: people.length > 16 && !roles.length ? 26 : 34,
  };
}

/** The rows and the days to draw, in order. The active cell is always among them, to keep the focus. */
export function viewport(size, active) {
  const { people, days } = state.roster;
  const isWhole = people.length * days.length <= (isPrinting ? PRINTED_WHOLE : DRAWN_WHOLE);
  const { scrollTop = 0, scrollLeft = 0 } = document.querySelector(".grid") ?? {};
  const near = (count, offset, extent, length, kept) => {
    const first = Math.floor(offset / length / STRIDE - 0.5) * STRIDE;
    const isNear = (at) => isWhole || at === kept || (at >= first && at < first + extent / length + 1.5 * STRIDE);
    return [...Array(count).keys()].filter(isNear);
  };
  return {
    rows: near(people.length, scrollTop, innerHeight - 200, size.row, active.row),
    days: near(days.length, scrollLeft, innerWidth - size.name - 150, size.day, active.column),
  };
}

export function onscroll({ target }) {
  const size = sizes();
  const position = [target.scrollTop / size.row, target.scrollLeft / size.day].map((at) => Math.floor(at / STRIDE - 0.5)).join();
  if (position !== drawn) redraw();
  drawn = position;
}

for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    isPrinting = type === "beforeprint";
    redraw();
  });
}
