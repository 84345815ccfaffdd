// One line at the foot of the page on what has just happened.

import { h } from "./dom.js";
import { redraw } from "./screen.js";
import { sentence } from "./words.js";

const BRIEF = { characters: 70, milliseconds: 6000 }; // Anything longer stays until it is closed.

let shown = null;

export function say(text, isWarning = false) {
  if (!text && !shown) return;
  const message = (shown = text && { text, isWarning });
  if (text && !isWarning && text.length < BRIEF.characters) {
    setTimeout(() => shown === message && say(null), BRIEF.milliseconds);
  }
  redraw();
}

export function warn(text) {
  say(sentence(text), true);
}

export function toast() {
  return h("div.toasts", { "aria-live": "polite" },
    shown && h("div.toast", { key: shown.text, role: shown.isWarning && "alert" },
      h("span", {}, shown.text),
      h("button.close", { "aria-label": "Close the message", onclick: () => say(null) }, "×")));
}
