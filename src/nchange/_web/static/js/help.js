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
  return dialog("keys", "Keys",
    h("table.plain", {}, KEYS.map(([keys, effect]) => h("tr", {}, h("th", { scope: "row" }, keys), h("td", {}, effect)))));
}

export function onShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save", enter: "plan", p: "print" }[key];
  const isTyping = "was" in event.target.dataset;
  const hasOwnUndo = isTyping || event.target.type === "search";
  if (!action || (hasOwnUndo && (action === "undo" || action === "redo"))) return;
  event.preventDefault();
  if (isTyping) event.target.dispatchEvent(new Event("commit")); // What is typed is saved or planned too.
  if (action === "print") openPrintable();
  else act(action);
}
