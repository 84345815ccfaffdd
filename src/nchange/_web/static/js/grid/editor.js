// The text box in the active cell.

import { choicesTake, COMBOBOX, offer, withdraw } from "../choices.js";
import { h } from "../dom.js";
import { redraw } from "../screen.js";
import { state } from "../server.js";
import { canEdit, setSelected, shownRow } from "./edits.js";
import { active, focusActive, select } from "./selection.js";

/** The keys that end an edit and move along the row. With Shift they go the other way. */
const STEPS = { ArrowLeft: -1, ArrowRight: 1, Tab: 1 };

/** Null while the box is closed. Otherwise it says whether anything has been typed. */
let editing = null;

/** Begin with what was typed, or else with the cell's own text and every choice. */
export function beginEditing(typed) {
  if (!canEdit() || editing) return;
  const { row, column } = active();
  const person = state.roster.people[row];
  editing = { isChanged: typed !== undefined };
  redraw();
  const input = document.querySelector(".editor");
  input.value = typed ?? (person && column >= 0 ? shownRow(person)[column] : "");
  input.focus({ preventScroll: true });
  if (typed === undefined) input.select();
  else input.dataset.was = "";
  offerChoices(input, typed ?? "");
}

export function editor() {
  if (!editing) return null;
  return h("input.editor", {
    ...COMBOBOX,
    key: "editor",
    "aria-label": "Shift",
    autocomplete: "off",
    spellcheck: "false",
    onkeydown,
    oninput,
    onblur,
    oncommit: ({ target }) => finish(target.value),
  });
}

/** `data-was` tells the page's shortcuts that something is being typed, as in the tables. */
function oninput({ target }) {
  editing.isChanged = true;
  target.dataset.was = "";
  offerChoices(target, target.value);
}

/** The box takes the focus back from its own cell. Leaving for anywhere else ends the edit. */
function onblur({ target, relatedTarget }) {
  if (editing && relatedTarget === target.parentNode) target.focus();
  else finish(editing?.isChanged ? target.value : null, { refocus: false });
}

function offerChoices(input, typed) {
  const cells = state.roster.shifts.flatMap(({ code, roles }) => [code, ...Object.keys(roles)]);
  offer(input, [...cells, cells.includes("off") ? "-" : "off"], typed, finish);
}

function onkeydown(event) {
  if (event.isComposing || choicesTake(event)) return;
  const { key, target, shiftKey } = event;
  const step = (key === "Tab" || editing.isChanged) && STEPS[key] * (shiftKey ? -1 : 1);
  if (key !== "Escape" && key !== "Enter" && !step) return;
  event.preventDefault();
  finish(key === "Escape" || !editing.isChanged ? null : target.value);
  if (step) {
    select({ ...active(), column: active().column + step });
    focusActive();
  }
}

/** With null, nothing is set. */
function finish(text, { refocus = true } = {}) {
  if (!editing) return;
  editing = null;
  if (text !== null) setSelected(text);
  withdraw();
  redraw();
  if (refocus) focusActive();
}
