// The text box in the active cell.

import { choicesTake, COMBOBOX, offer, withdraw } from "../choices.js";
import { h } from "../dom.js";
import { redraw } from "../screen.js";
import { state } from "../server.js";
import { canEdit, setSelected, textOf } from "./edits.js";
import { active, focusActive, select } from "./selection.js";

const STEPS = { ArrowLeft: -1, ArrowRight: 1, Tab: 1 };

let editing = null;

/** Begin with what was typed, or else with the cell's own text and every choice. */
export function beginEditing(typed) {
  if (!canEdit() || editing) return;
  const { row, column } = active();
  const person = state.roster.people[row];
  editing = { isChanged: typed !== undefined };
  redraw();
  const input = document.querySelector(".editor");
  input.value = typed ?? (person && column >= 0 ? textOf(person, column) : "");
  input.focus({ preventScroll: true });
  if (typed === undefined) input.select();
  else input.dataset.was = "";
  offerChoices(input, typed ?? "");
}

export function editor() {
  return editing && h("input.editor", {
    ...COMBOBOX,
    key: "editor",
    "aria-label": "Shift",
    autocomplete: "off",
    spellcheck: "false",
    onkeydown,
    oninput: ({ target }) => {
      [editing.isChanged, target.dataset.was] = [true, ""];
      offerChoices(target, target.value);
    },
    oncommit: ({ target }) => finish(target.value),
    onblur: ({ target, relatedTarget }) => {
      if (editing && relatedTarget === target.parentNode) target.focus();
      else finish(editing?.isChanged ? target.value : null, false);
    },
  });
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
function finish(text, refocus = true) {
  if (!editing) return;
  editing = null;
  withdraw();
  if (text !== null) setSelected(text);
  redraw();
  if (refocus) focusActive();
}
