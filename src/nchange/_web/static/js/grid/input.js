// The grid's keys, pointer and clipboard.

import { state } from "../server.js";
import { beginEditing } from "./editor.js";
import { copied, markAbsent, paste, setSelected, togglePins } from "./edits.js";
import { active, extendTo, focusActive, select } from "./selection.js";

const PAGE = 10; // Rows.

let isDragging = false;

export const gridEvents = { onkeydown, onmousedown, onmouseover, onfocusin, ondblclick: () => beginEditing() };

function onkeydown(event) {
  if (event.target.matches("input")) return;
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  command();
}

function commandFor(event) {
  const { key, code, shiftKey, altKey } = event;
  const [here, ctrl] = [active(), event.ctrlKey || event.metaKey];
  const to = !altKey && destination(key, here, ctrl);
  if (to) {
    return () => {
      (shiftKey ? extendTo : select)(to);
      focusActive();
    };
  }
  const isAltGraph = ctrl && altKey;
  if (altKey && !ctrl) return { KeyP: togglePins, KeyA: markAbsent, ArrowDown: beginEditing }[code];
  if (key === " " && (shiftKey || ctrl)) return () => select(here, { row: ctrl ? -1 : here.row, column: shiftKey ? -1 : here.column });
  if (ctrl && !isAltGraph) return key === "a" && (() => select(here, { row: -1, column: -1 }));
  if (key === "Escape") return () => select(here);
  if (key === "Delete" || key === "Backspace") return () => setSelected("");
  if (["Enter", "F2", " ", "Process", "Dead"].includes(key)) return () => beginEditing();
  return [...key].length === 1 && (() => beginEditing(key));
}

function destination(key, { row, column }, ctrl) {
  const [lastRow, lastDay] = [state.roster.people.length - 1, state.roster.days.length - 1];
  const [toRow, toColumn] = {
    ArrowUp: [ctrl ? 0 : row - 1, column],
    ArrowDown: [ctrl ? lastRow : row + 1, column],
    ArrowLeft: [row, ctrl ? 0 : column - 1],
    ArrowRight: [row, ctrl ? lastDay : column + 1],
    PageUp: [Math.max(0, row - PAGE), column],
    PageDown: [Math.min(lastRow, row + PAGE), column],
    Home: [ctrl ? 0 : row, 0],
    End: [ctrl ? lastRow : row, lastDay],
  }[key] ?? [];
  return toRow !== undefined && { row: toRow, column: toColumn };
}

/** The cell that an event happened in, unless it was in the editor. */
function cellOf({ target }) {
  const cell = !target.matches("input") && target.closest("[aria-colindex]");
  return cell && { row: cell.parentNode.ariaRowIndex - 2, column: cell.ariaColIndex - 2 };
}

function onmousedown(event) {
  const cell = cellOf(event);
  if (!cell || event.button !== 0) return;
  event.preventDefault();
  document.querySelector(".editor")?.blur();
  (event.shiftKey ? extendTo : select)(cell);
  focusActive();
  isDragging = true;
}

function onmouseover(event) {
  isDragging &&= event.buttons === 1;
  const cell = isDragging && cellOf(event);
  if (!cell) return;
  extendTo(cell);
  focusActive();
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
