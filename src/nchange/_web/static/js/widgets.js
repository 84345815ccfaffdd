// The controls that several parts of the page share.

import { h } from "./dom.js";
import { redraw } from "./screen.js";

const AT_FIRST = 6;
const AT_A_TIME = 50;
const lengths = new Map();

/** A button that is not `enabled` can still be focused, so the keyboard does not lose its place. */
export function button(label, onclick, { enabled = true, ...props } = {}) {
  return h("button", { type: "button", onclick: enabled ? onclick : null, "aria-disabled": enabled ? null : true, ...props }, label);
}

/** A part of the side panel, under its heading. */
export function card(title, props, ...content) {
  return h("section.card", { key: title, "aria-label": title, ...props }, h("h2", {}, title), content);
}

/** A message whose dates are not split across lines. */
export function prose(message) {
  return message.split(/(\d{4}-\d\d-\d\d)/).map((part, at) => (at % 2 ? h("span.date", {}, part) : part));
}

/** A list that shows its first few items, and more on request. */
export function longList(name, items, describe) {
  const length = lengths.get(name) ?? AT_FIRST;
  const more = () => {
    lengths.set(name, length + AT_A_TIME);
    redraw();
  };
  return items.length > 0 && h("div", { key: name },
    h("ul.list", { "aria-label": name }, items.slice(0, length).map((item, at) => h("li", {}, describe(item, at)))),
    items.length > length && button(`Show more (${items.length - length})`, more, { class: "link" }));
}

/** Buttons under one that opens them. The arrows move among them, and Escape closes them. */
export function menu(label, ...items) {
  const close = (details) => {
    details.open = false;
    details.firstChild.focus();
  };
  const onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close(event.currentTarget);
    if (!step) return;
    event.preventDefault();
    event.currentTarget.open = true;
    const choices = [...event.currentTarget.querySelectorAll("button")];
    choices.at((choices.indexOf(event.target) + step) % choices.length).focus();
  };
  const onfocusout = ({ currentTarget, relatedTarget }) => {
    if (!currentTarget.contains(relatedTarget)) currentTarget.open = false;
  };
  const ontoggle = ({ target }) => target.firstChild.setAttribute("aria-expanded", target.open);
  return h("details.menu", { onkeydown, onfocusout, ontoggle },
    h("summary", { role: "button", "aria-expanded": false }, label),
    // Safari does not focus a button that is clicked, and the menu would close under the pointer.
    h("div", { onmousedown: (event) => event.preventDefault(), onclick: (event) => close(event.currentTarget.parentNode) }, items));
}

/** A modal dialog, which `openDialog` opens. */
export function dialog(id, title, ...content) {
  return h("dialog", { id, "aria-label": title },
    h("header", {}, h("h2", {}, title), button("×", () => closeDialog(id), { class: "close", "aria-label": "Close" })),
    content);
}

export const openDialog = (id) => document.getElementById(id).showModal();
export const closeDialog = (id) => document.getElementById(id).close();
