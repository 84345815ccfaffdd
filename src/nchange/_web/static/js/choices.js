// The list of choices under whichever text box is being edited.

import { h } from "./dom.js";
import { redraw } from "./screen.js";

const MOST_SHOWN = 200;
const LOWEST_TO_DROP = 0.65; // From a box lower in the window than this, the list opens upwards.

/** While it is open: the box, the words, which is lit, and what to do with the one picked. */
let open = null;

/** Show the words that hold `typed`. None is lit, so Enter keeps what is in the box. */
export function offer(input, words, typed, pick) {
  const fitting = words.filter((word) => word.toLowerCase().includes(typed.trim().toLowerCase()));
  open = fitting.length ? { input, words: fitting.slice(0, MOST_SHOWN), lit: -1, pick } : null;
  refresh(input);
}

export function withdraw() {
  if (!open) return;
  const { input } = open;
  open = null;
  refresh(input);
}

/** Gives whether the list had a use for the key. */
export function choicesTake(event) {
  if (!open) return false;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    const count = open.words.length;
    const from = open.lit < 0 && step < 0 ? 0 : open.lit; // So Up begins at the last.
    open.lit = (from + step + count) % count;
    refresh(open.input);
    document.getElementById("lit-choice").scrollIntoView({ block: "nearest" });
  } else if (event.key === "Enter" && open.lit >= 0) {
    choose(open.words[open.lit]);
  } else {
    return false;
  }
  event.preventDefault();
  return true;
}

function choose(word) {
  const { pick } = open;
  withdraw();
  pick(word);
}

function refresh(input) {
  input.setAttribute("aria-expanded", Boolean(open));
  input.setAttribute("aria-activedescendant", open?.lit >= 0 ? "lit-choice" : "");
  redraw();
}

/** What a text box with choices says of itself. */
export const COMBOBOX = {
  role: "combobox",
  "aria-expanded": false,
  "aria-controls": "choices",
  "aria-autocomplete": "list",
};

export function choiceList() {
  if (!open?.input.isConnected) return null;
  const box = open.input.getBoundingClientRect();
  const isLow = box.bottom > innerHeight * LOWEST_TO_DROP;
  const side = isLow ? `bottom: ${innerHeight - box.top}px` : `top: ${box.bottom}px`;
  const props = {
    id: "choices",
    role: "listbox",
    "aria-label": "Choices",
    tabindex: -1,
    style: `left: ${box.left}px; ${side}; min-width: ${box.width}px`,
    onmousedown: (event) => event.preventDefault(), // The box keeps the focus.
  };
  return h("ul.choices", props, open.words.map(option));
}

function option(word, at) {
  const isLit = at === open.lit;
  const props = { role: "option", id: isLit && "lit-choice", "aria-selected": isLit };
  return h("li", { ...props, onclick: () => choose(word) }, word);
}
