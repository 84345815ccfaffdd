// What can be done to the selected cells.

import { redraw } from "../screen.js";
import { act, state } from "../server.js";
import { needsCover } from "./marks.js";
import { previewAt } from "./preview.js";
import { active, bounds, focusActive, select, selected } from "./selection.js";

/** The edits that await their verdict, oldest first. They are shown at once all the same. */
const unjudged = new Set();

/** Cells as the server knows them: each a name and a day. */
export function named(cells) {
  return cells.map(([person, day]) => [person.name, day]);
}

/** The texts of a person's days, with the edits that are on their way and any preview. */
export function shownRow(person) {
  const texts = [...person.cells];
  for (const [name, day, text] of [...unjudged].flat()) {
    if (name === person.name) texts[day] = asSpelt(text);
  }
  return texts.map((text, day) => previewAt(person.name, day) ?? text);
}

/** Whether the active cell is a person's day, or a heading that stands for some. */
export function canEdit() {
  const { row, column } = active();
  return row < state.roster.people.length && column < state.roster.days.length;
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
  const names = cells.map(([name]) => name);
  const { left } = bounds();
  if (cells.length && (await act("mark_absent", { cells }))) goToUncovered(names, left);
}

/** Go to the first shift of these people, from this day on, that still needs cover. */
export function goToUncovered(names, first) {
  const { people = [] } = state.roster;
  for (const [row, person] of people.entries()) {
    if (!names.includes(person.name)) continue;
    const column = person.cells.findIndex((_, day) => day >= first && needsCover(person, day));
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
  const people = state.roster.people.slice(top, bottom + 1);
  return people.map(({ cells }) => cells.slice(left, right + 1).join("\t")).join("\n");
}

/** One value fills the selection. A block starts at its corner, and ends at the roster's edges. */
export function paste(text) {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  const block = lines.map((line) => line.split("\t"));
  if (block.flat().length === 1) return setSelected(block[0][0]);
  const { top, left } = bounds();
  const { people, days } = state.roster;
  const cellsOf = ({ name }, at) => block[at].map((cell, offset) => [name, left + offset, cell]);
  const cells = people.slice(top, top + block.length).flatMap(cellsOf);
  return setCells(cells.filter(([, day]) => day < days.length));
}

/** Each cell is a name, a day and its new text. */
async function setCells(cells) {
  if (!cells.length) return;
  unjudged.add(cells);
  const done = act("set_cells", { cells });
  redraw();
  await done;
  unjudged.delete(cells);
  redraw();
}

/** A code in the ward's own case. This only spares a flicker: the server reads the text. */
function asSpelt(text) {
  const codes = state.roster.shifts.map(({ code }) => code);
  const alike = codes.filter((code) => code.toLowerCase() === text.toLowerCase());
  return alike.length === 1 ? alike[0] : text;
}
