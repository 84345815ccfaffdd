// The ways to cover the active cell, where someone who is away is down for a shift.

import { h } from "../dom.js";
import { goToUncovered } from "../grid/edits.js";
import { needsCover } from "../grid/marks.js";
import { preview } from "../grid/preview.js";
import { active } from "../grid/selection.js";
import { placeLink } from "../navigation.js";
import { redraw } from "../screen.js";
import { act, send, state } from "../server.js";
import { button, card, longList, prose } from "../widgets.js";
import { sentence } from "../words.js";

let asked = {}; // The roster, person and day that were last asked about, and then the answer.

export function absence() {
  const { roster } = state;
  const { row, column: day } = active();
  const person = roster.people[row];
  if (!person || !needsCover(person, day)) return null;
  if (asked.roster !== roster || asked.person !== person || asked.day !== day) ask(person, day);
  return card(`Cover for ${person.name}`, { class: "urgent" }, [
    h("p.soft", `${person.cells[day]} on ${roster.days[day].name}`),
    asked.answer ? ways(asked.answer) : h("p", asked.error ?? "Looking for stand-ins…"),
  ]);
}

async function ask(person, day) {
  const question = { roster: state.roster, person, day };
  asked = question;
  try {
    question.answer = (await send("stand_ins", { person: person.name, day })).answer;
  } catch (error) {
    question.error = sentence(error.message);
  }
  redraw();
}

function ways({ options, lastResorts, uncovered, alreadyBroken, ruledOut }) {
  const heading = (text, items) => items.length > 0 && h("h3", text);
  const advice = "No stand-in, swap or short chain keeps every rule. Plan can move more cells.";
  return [
    options.length === 0 && h("p", advice),
    heading("Best first", options),
    longList("Ways to cover", options, way),
    heading("Last resorts", lastResorts),
    longList("Last resorts", lastResorts, way),
    h("h3", "With no cover"),
    way(uncovered),
    heading("Broken whatever is done", alreadyBroken),
    longList("Broken whatever is done", alreadyBroken, String),
    heading("Who cannot help", ruledOut),
    ruledOut.length > 0 && h("p.soft", "If they took the shift:"),
    longList("Who cannot help", ruledOut, reason),
  ];
}

function reason({ person, message, place }) {
  const rest = message.startsWith(`${person} `) ? message.slice(person.length) : `: ${message}`;
  return h("div", h("b", person), prose(rest), " ", placeLink(place));
}

/** While the planner points at a way, the grid shows its moves. */
function way({ kind, cost, steps, moved, broken }) {
  const [show, hide] = [() => preview(moved), () => preview([])];
  const choose = async () => {
    hide();
    const [[name, day]] = moved;
    if (await act("cover", { moved })) goToUncovered([name], day);
  };
  const [first, ...others] = steps;
  const content = [
    h("span.gist", h("b", first), h("span.cost", cost)),
    others.length > 0 && h("span", `A ${kind}, in which also:`),
    others.map((step) => h("span", prose(step))),
    broken.map((message) => h("span.problem", "! ", prose(message))),
  ];
  const previewing = { onmouseenter: show, onfocus: show, onmouseleave: hide, onblur: hide };
  return button(content, choose, { class: "way", ...previewing });
}
