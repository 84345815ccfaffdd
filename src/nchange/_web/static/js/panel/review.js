// The cells that a plan has moved, to accept or reject: all of them, or those selected.

import { h } from "../dom.js";
import { named } from "../grid/edits.js";
import { focusActive, selected } from "../grid/selection.js";
import { goTo, view } from "../navigation.js";
import { act, state } from "../server.js";
import { button, card, longList } from "../widgets.js";
import { counted } from "../words.js";

export function review() {
  const { people, moved } = state.roster;
  const movesOf = (person) => Object.keys(person.was).map((day) => [person, Number(day)]);
  const affected = people.filter((person) => movesOf(person).length > 0);
  const whom = counted(affected.length, "person", "people");
  return card(`${counted(moved, "cell")} moved, for ${whom}`, { key: "review", class: "urgent" }, [
    h("div.actions", [
      button("Accept", () => settle(true), { class: "primary" }),
      button("Reject", () => settle(false)),
    ]),
    !view.table && selectionButtons(),
    longList("Moved cells", affected.flatMap(movesOf), move),
  ]);
}

function selectionButtons() {
  const cells = named(selected().filter(([person, day]) => day in person.was));
  if (cells.length === 0 || cells.length === state.roster.moved) return null;
  return h("div.actions", [
    button("Keep selected", () => settle(true, cells)),
    button("Put selected back", () => settle(false, cells)),
  ]);
}

function move([{ name, was, cells }, day]) {
  const change = ` ${state.roster.days[day].name}: ${was[day] || "off"} → ${cells[day] || "off"}`;
  return button([h("b", name), change], () => goTo({ person: name, day }), { class: "entry" });
}

/** With no cells, it settles them all. */
async function settle(accept, cells) {
  await act("review", { accept, cells });
  focusActive();
}
