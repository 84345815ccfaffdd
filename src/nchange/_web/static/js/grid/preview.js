// Moves that the grid shows while the planner points at them, before they are made.

import { redraw } from "../screen.js";

let moves = [];

/** Each move is a name, a day, and the cell before and after. */
export function preview(shown) {
  moves = shown;
  redraw();
}

export function previewedDays(name) {
  return moves.filter(([person]) => person === name).map(([, day]) => day);
}

/** The cell's text after the moves, or undefined if they leave it alone. */
export function previewAt(name, day) {
  const move = moves.find(([person, at]) => person === name && at === day);
  if (!move) return undefined;
  const [, , , after] = move;
  return after ?? "";
}
