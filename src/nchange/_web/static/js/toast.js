// One line at the foot of the page on what has just happened.

import { h } from "./dom.js";
import { redraw } from "./screen.js";
import { button } from "./widgets.js";
import { sentence } from "./words.js";

/** A brief message goes by itself. A longer one, or a warning, stays until it is closed. */
const BRIEF = { characters: 70, milliseconds: 6000 };

let shown = null;

export function say(text, isWarning = false) {
  if (!text && !shown) return;
  const message = text && { text, isWarning };
  shown = message;
  if (text && !isWarning && text.length < BRIEF.characters) {
    setTimeout(() => shown === message && say(null), BRIEF.milliseconds);
  }
  redraw();
}

export function warn(text) {
  say(sentence(text), true);
}

export function toast() {
  return h("div.toasts", { "aria-live": "polite" }, shown && line(shown));
}

function line({ text, isWarning }) {
  const close = button("×", () => say(null), { class: "close", "aria-label": "Close the message" });
  return h("div.toast", { key: text, role: isWarning && "alert" }, h("span", text), close);
}
