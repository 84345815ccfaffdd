// The keys, as the page lists them, and those that work anywhere in it.

import { h } from "./dom.js";
import { openPrintable } from "./files.js";
import { act } from "./server.js";
import { dialog } from "./widgets.js";

const KEYS = [
  ["Arrows, Home, End, Page Up, Page Down", "Move; with Shift, select"],
  ["Shift+Space, Ctrl+Space, Ctrl+A", "Select the person, the day, or everything"],
  ["A code, then Enter", "Set the selected cells"],
  ["Enter, F2 or Space", "Choose from a list"],
  ["Delete", "Give the day off"],
  ["Ctrl+C, Ctrl+X, Ctrl+V", "Copy, cut and paste, also with a spreadsheet"],
  ["Alt+P", "Pin or unpin"],
  ["Alt+A", "Mark absent, and find cover"],
  ["Ctrl+Z, Ctrl+Y", "Undo and redo"],
  ["Ctrl+Enter", "Plan"],
  ["Ctrl+S, Ctrl+P", "Save; print"],
];

export function keysDialog() {
  const row = ([keys, effect]) => h("tr", h("th", { scope: "row" }, keys), h("td", effect));
  return dialog("keys", "Keys", h("table.plain", KEYS.map(row)));
}

export function onShortcut(event) {
  const { key, shiftKey, target } = event;
  const hasCtrl = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (!hasCtrl || document.querySelector("dialog[open]")) return;
  const actions = {
    z: shiftKey ? "redo" : "undo",
    y: "redo",
    s: "save",
    enter: "plan",
    p: "print",
  };
  const action = actions[key.toLowerCase()];
  const isTyping = "was" in target.dataset;
  const hasOwnUndo = isTyping || target.type === "search";
  if (!action || (hasOwnUndo && (action === "undo" || action === "redo"))) return;
  event.preventDefault();
  if (isTyping) target.dispatchEvent(new Event("commit")); // So it is saved or planned too.
  if (action === "print") openPrintable();
  else act(action);
}
