// The controls that several parts of the page share.

import { h } from "./dom.js";
import { redraw } from "./screen.js";

const ITEMS_AT_FIRST = 6;
const ITEMS_AT_A_TIME = 50;

/** By name, how many items each long list has been asked to show. */
const lengths = new Map();

/** One that is not `enabled` can still be focused, so the keyboard does not lose its place. */
export function button(label, onclick, { enabled = true, ...props } = {}) {
  const behaviour = enabled ? { onclick } : { "aria-disabled": true };
  return h("button", { type: "button", ...behaviour, ...props }, label);
}

/** The sign of something wrong. A screen reader says `meaning` in its place. */
export function badge(meaning) {
  return h("b.badge", { role: "img", "aria-label": meaning }, "!");
}

/** A part of the side panel, under its heading. */
export function card(title, props, ...content) {
  return h("section.card", { key: title, "aria-label": title, ...props }, h("h2", title), content);
}

/** A message whose dates are not split across lines. */
export function prose(message) {
  const parts = message.split(/((?:[A-Z][a-z]{2} )?\d{4}-\d\d-\d\d)/);
  return parts.map((part, at) => (at % 2 ? h("span.date", part) : part));
}

/** A list that shows its first few items, and more on request. With no items it is null. */
export function longList(name, items, describe) {
  if (!items.length) return null;
  const length = lengths.get(name) ?? ITEMS_AT_FIRST;
  const more = () => {
    lengths.set(name, length + ITEMS_AT_A_TIME);
    redraw();
  };
  const shown = items.slice(0, length).map((item, at) => h("li", describe(item, at)));
  return h("div", { key: name }, [
    h("ul.list", { "aria-label": name }, shown),
    items.length > length &&
      button(`Show more (${items.length - length})`, more, { class: "link" }),
  ]);
}

/** Buttons under one that opens them. The arrows move among them, and Escape closes them. */
export function menu(label, ...items) {
  const listeners = {
    onkeydown: onMenuKey,
    ontoggle: ({ target }) => target.firstChild.setAttribute("aria-expanded", target.open),
    onfocusout: ({ currentTarget, relatedTarget }) => {
      if (!currentTarget.contains(relatedTarget)) currentTarget.open = false;
    },
  };
  const itemListeners = {
    // Safari does not focus a button that is clicked, and the menu would close under the pointer.
    onmousedown: (event) => event.preventDefault(),
    onclick: ({ currentTarget }) => closeMenu(currentTarget.parentNode),
  };
  return h("details.menu", listeners, [
    h("summary", { role: "button", "aria-expanded": false }, label),
    h("div", itemListeners, items),
  ]);
}

function onMenuKey(event) {
  const { key, target, currentTarget: details } = event;
  if (key === "Escape") closeMenu(details);
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return;
  event.preventDefault();
  details.open = true;
  const items = [...details.querySelectorAll("button")];
  items.at((items.indexOf(target) + step) % items.length).focus();
}

function closeMenu(details) {
  details.open = false;
  details.firstChild.focus();
}

/** A modal dialog, which `openDialog` opens. */
export function dialog(id, title, ...content) {
  const close = button("×", () => closeDialog(id), { class: "close", "aria-label": "Close" });
  return h("dialog", { id, "aria-label": title }, h("header", h("h2", title), close), content);
}

export const openDialog = (id) => document.getElementById(id).showModal();
export const closeDialog = (id) => document.getElementById(id).close();
