// One cell of a table: a text box, with choices where its column has any.

import { choicesTake, COMBOBOX, offer, withdraw } from "../choices.js";
import { h } from "../dom.js";
import { act } from "../server.js";

const MOST_LETTERS_SHOWN = 28;

/** A text up to and including its last separator, and the item after that. */
const LAST_ITEM = /^(.*(?:[,;]|\bthen\b|\bnot\b|\bexcept\b) *)?(.*)$/;

/** `data-was` holds the text from before the typing, so that another tab's edit is noticed. */
export function textBox(table, row, column, text, remark, isNew) {
  const begin = (input) => (input.dataset.was ??= text);

  async function commit({ target: input }) {
    const { was } = input.dataset;
    delete input.dataset.was;
    if (was === undefined || input.value === was) return;
    const edit = { table: table.name, row, column: column.key, text: input.value, was };
    if (!(await act("set_text", edit))) input.value = input.dataset.text;
  }

  /** In a list, the choices are for the item after the last comma. */
  function offerChoices(input, isTyping) {
    const [, head, last] = input.value.match(LAST_ITEM);
    offer(input, column.choices, isTyping ? last : "", (word) => {
      begin(input);
      input.value = (head ?? "") + word;
      commit({ target: input });
    });
  }

  function onkeydown(event) {
    const { key, altKey, target: input } = event;
    if (event.isComposing || choicesTake(event)) return;
    if (key === "Escape") {
      input.value = text;
      delete input.dataset.was;
      withdraw();
    } else if (key === "ArrowDown" && altKey) {
      offerChoices(input, false);
    } else if (key === "Enter" && !event.ctrlKey) {
      withdraw();
      commit(event);
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      const inColumn = `[data-column="${CSS.escape(column.key)}"]`;
      const boxes = [...input.closest("table").querySelectorAll(inColumn)];
      boxes[boxes.indexOf(input) + (key === "ArrowDown" ? 1 : -1)]?.focus();
    }
  }

  return h("input", {
    ...(column.choices.length > 0 && COMBOBOX),
    value: text,
    size: Math.min(MOST_LETTERS_SHOWN, Math.max(2, text.length)),
    autocomplete: "off",
    spellcheck: "false",
    placeholder: isNew && column === table.columns[0] && "New row",
    class: remark?.kind,
    title: remark?.cause ?? text,
    "data-column": column.key,
    "data-text": text,
    "aria-label": `${column.heading}, ${isNew ? "new row" : `row ${row}`}`,
    "aria-invalid": remark?.kind === "error" || null,
    "aria-describedby": remark && `remark-${row}-${column.key}`,
    onkeydown,
    oncommit: commit,
    onclick: ({ target }) => offerChoices(target, false),
    oninput: ({ target }) => {
      begin(target);
      offerChoices(target, true);
    },
    onblur: (event) => {
      withdraw();
      commit(event);
    },
  });
}
