// What can be done to the selected cells.

import { redraw } from "../screen.js";
import { act, state } from "../server.js";
import { needsCover } from "./marks.js";
import { active, bounds, focusActive, select, selected } from "./selection.js";

const unjudged = new Map(); // Edits show at once, though the verdict on a large roster takes a moment.

export const named = (cells) => cells.map(([person, day]) => [person.name, day]);

/** A cell's text, with any edit that is on its way. */
export function textOf(person, day) {
  return unjudged.get(`${day} ${person.name}`)?.text ?? person.cells[day];
}

/** Each cell is a name, a day and its new text. */
async function setCells(cells) {
  if (!cells.length) return;
  const edits = cells.map(([name, day, text]) => [`${day} ${name}`, { text: asSpelt(text) }]);
  for (const [key, edit] of edits) unjudged.set(key, edit);
  const done = act("set_cells", { cells });
  redraw();
  await done;
  for (const [key, edit] of edits) if (unjudged.get(key) === edit) unjudged.delete(key);
  redraw();
}

export function setSelected(text) {
  return setCells(named(selected()).map((cell) => [...cell, text]));
}

export function isAllPinned() {
  const cells = selected();
  return cells.length > 0 && cells.every(([person, day]) => person.marks.pinned.includes(day));
}

export function togglePins() {
  return act("pin", { cells: named(selected()), pinned: !isAllPinned() });
}

export async function markAbsent() {
  const cells = named(selected());
  if (cells.length && (await act("mark_absent", { cells }))) goToUncovered(cells.map(([name]) => name), cells[0][1]);
}

/** Go to the first shift of these people, from this day on, that still needs cover. */
export function goToUncovered(names, first) {
  const { people = [] } = state.roster;
  for (const [row, person] of people.entries()) {
    const column = names.includes(person.name) ? person.cells.findIndex((_, day) => day >= first && needsCover(person, day)) : -1;
    if (column >= 0) {
      select({ row, column });
      break;
    }
  }
  focusActive();
}

/** The selection as a spreadsheet would copy it. */
export function copied() {
  const { top, bottom, left, right } = bounds();
  return state.roster.people.slice(top, bottom + 1).map(({ cells }) => cells.slice(left, right + 1).join("\t")).join("\n");
}

/** One value fills the selection. A block starts at its corner, and is cut at the roster's edges. */
export function paste(text) {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  if (lines.flat().length === 1) return setSelected(lines[0][0]);
  const { top, left } = bounds();
  const { people, days } = state.roster;
  const rows = people.slice(top, top + lines.length);
  return setCells(rows.flatMap(({ name }, at) => lines[at].slice(0, days.length - left).map((cell, offset) => [name, left + offset, cell])));
}

/** Whether the active cell is a person's day, or a heading that stands for some. */
export function canEdit() {
  const { row, column } = active();
  return row < state.roster.people.length && column < state.roster.days.length;
}

function asSpelt(text) {
  const codes = state.roster.shifts.map(({ code }) => code);
  return codes.includes(text) ? text : (codes.find((code) => code.toLowerCase() === text.toLowerCase()) ?? text);
}
