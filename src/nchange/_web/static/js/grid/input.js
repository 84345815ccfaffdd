// The grid's keys, pointer and clipboard.

import { state } from "../server.js";
import { beginEditing } from "./editor.js";
import { copied, markAbsent, paste, setSelected, togglePins } from "./edits.js";
import { active, extendTo, focusActive, fromAria, HEADING, select } from "./selection.js";

const ROWS_A_PAGE = 10;

/** "Process" and "Dead" begin a letter that takes several keys, and must land in a text box. */
const KEYS_THAT_EDIT = ["Enter", "F2", " ", "Process", "Dead"];

/** By the key's place, since Alt changes its letter on a Mac. */
const WITH_ALT = { KeyP: togglePins, KeyA: markAbsent, ArrowDown: beginEditing };

let isDragging = false;

export const gridEvents = {
  onkeydown,
  onmousedown,
  onmouseover,
  onfocusin,
  ondblclick: () => beginEditing(),
};

function onkeydown(event) {
  if (event.target.matches("input")) return;
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  command();
}

/** What a key does, or nothing if it is left to the browser and the page's shortcuts. */
function commandFor(event) {
  const { key, code, shiftKey, altKey } = event;
  const ctrl = event.ctrlKey || event.metaKey;
  const here = active();
  if (altKey && !ctrl) return WITH_ALT[code];
  const to = !altKey && destination(key, here, ctrl);
  if (to) return () => moveTo(to, shiftKey);
  if (key === " " && (shiftKey || ctrl)) {
    const line = { row: ctrl ? HEADING : here.row, column: shiftKey ? HEADING : here.column };
    return () => select(here, line);
  }
  // Ctrl with Alt is AltGr, which types letters.
  if (ctrl && !altKey)
    return key === "a" && (() => select(here, { row: HEADING, column: HEADING }));
  if (key === "Escape") return () => select(here);
  if (key === "Delete" || key === "Backspace") return () => setSelected("");
  if (KEYS_THAT_EDIT.includes(key)) return () => beginEditing();
  const isLetter = [...key].length === 1;
  return isLetter && (() => beginEditing(key));
}

function moveTo(cell, extendsSelection) {
  if (extendsSelection) extendTo(cell);
  else select(cell);
  focusActive();
}

function destination(key, { row, column }, ctrl) {
  const [lastRow, lastDay] = [state.roster.people.length - 1, state.roster.days.length - 1];
  const to = {
    ArrowUp: [ctrl ? 0 : row - 1, column],
    ArrowDown: [ctrl ? lastRow : row + 1, column],
    ArrowLeft: [row, ctrl ? 0 : column - 1],
    ArrowRight: [row, ctrl ? lastDay : column + 1],
    PageUp: [Math.max(0, row - ROWS_A_PAGE), column],
    PageDown: [Math.min(lastRow, row + ROWS_A_PAGE), column],
    Home: [ctrl ? 0 : row, 0],
    End: [ctrl ? lastRow : row, lastDay],
  }[key];
  return to && { row: to[0], column: to[1] };
}

/** The cell that an event happened in, unless it was in the editor. */
function cellOf({ target }) {
  const cell = !target.matches("input") && target.closest("[aria-colindex]");
  return (
    cell && { row: fromAria(cell.parentNode.ariaRowIndex), column: fromAria(cell.ariaColIndex) }
  );
}

function onmousedown(event) {
  const cell = cellOf(event);
  if (!cell || event.button !== 0) return;
  event.preventDefault();
  document.querySelector(".editor")?.blur();
  moveTo(cell, event.shiftKey);
  isDragging = true;
}

function onmouseover(event) {
  isDragging &&= event.buttons === 1;
  const cell = isDragging && cellOf(event);
  if (cell) moveTo(cell, true);
}

/** A screen reader may move the focus by itself. */
function onfocusin(event) {
  const cell = cellOf(event);
  if (cell && event.target.tabIndex < 0) select(cell);
}

/** Browsers send these to the body, unless the focus is in a text box. */
function onClipboard(event) {
  if (!document.activeElement.matches(".grid [aria-colindex]")) return;
  event.preventDefault();
  if (event.type === "paste") return paste(event.clipboardData.getData("text/plain"));
  event.clipboardData.setData("text/plain", copied());
  if (event.type === "cut") setSelected("");
}

for (const type of ["copy", "cut", "paste"]) document.addEventListener(type, onClipboard);
addEventListener("mouseup", () => (isDragging = false));
