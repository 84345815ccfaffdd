// The list of choices under whichever text box is being edited.

import { h } from "./dom.js";
import { redraw } from "./screen.js";

const MOST_SHOWN = 200;

let open = null; // The box, the words, which of them is lit, and what to do with the one picked.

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
    open.lit = (Math.max(open.lit, -step) + step + open.words.length) % open.words.length;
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
export const COMBOBOX = { role: "combobox", "aria-expanded": false, "aria-controls": "choices", "aria-autocomplete": "list" };

export function choiceList() {
  if (!open?.input.isConnected) return null;
  const box = open.input.getBoundingClientRect();
  const side = box.bottom > innerHeight * 0.65 ? `bottom: ${innerHeight - box.top}px` : `top: ${box.bottom}px`;
  const props = { id: "choices", role: "listbox", "aria-label": "Choices", tabindex: -1 };
  const onmousedown = (event) => event.preventDefault(); // The box keeps the focus.
  return h("ul.choices", { ...props, onmousedown, style: `left: ${box.left}px; ${side}; min-width: ${box.width}px` },
    open.words.map((word, at) => h("li", {
      role: "option",
      id: at === open.lit && "lit-choice",
      "aria-selected": at === open.lit,
      onclick: () => choose(word),
    }, word)));
}
