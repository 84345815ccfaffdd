// Why a cell is marked, which rules are broken, and what the penalty is for.

import { h } from "../dom.js";
import { coverFindings, findingsAt, MARKS, marksOf, partsOf } from "../grid/marks.js";
import { active } from "../grid/selection.js";
import { goTo, placeLink } from "../navigation.js";
import { state } from "../server.js";
import { button, card, longList, prose } from "../widgets.js";

/** The active cell, and the person whose row it is in. */
export function selectionDetails() {
  const { people, cover, days, findings } = state.roster;
  const { row, column } = active();
  const [person, day, line] = [people[row], days[column], cover[row - people.length]];
  const title = [person?.name ?? (line && `Cover of ${line.label}`), day?.name, ...(day?.labels ?? [])].filter(Boolean).join(", ") || "Everyone";
  let found = day ? findings.filter((each) => each.day === column) : [];
  if (person) found = day ? [...findingsAt(person.name, column), ...findingsAt(person.name, null)] : findings.filter((each) => each.people.includes(person.name));
  if (line) found = day ? coverFindings(line.levels[column], column) : [];
  return card(title, { key: "selection" },
    person && day && h("p.soft", {}, inWords(person, column)),
    line?.levels[column] && h("p.soft", {}, `${line.levels[column].text} `, placeLink(line.levels[column].place)),
    longList("Reasons", found, (each) => [figure(each), h("div", {}, prose(each.message), " ", placeLink(each.place))]),
    person && totals(person));
}

export function brokenRules() {
  const listed = (title, kind) => {
    const found = state.roster.findings.filter((each) => each.kind === kind);
    return found.length > 0 && card(title, {}, longList(title, found, (each) => [
      figure(each),
      h("div", {}, button(prose(each.message), () => goTo(cellOf(each)), { class: "entry" }), " ", placeLink(each.place)),
    ]));
  };
  return [listed("Broken rules", "broken"), listed("Broken by the days kept", "past")];
}

export function penaltyByRule() {
  const { byRule } = state.roster;
  return byRule.length > 0 && card("What the penalty is for", {},
    longList("Costs by rule", byRule, (each) => [figure(each), h("div", {}, each.text, " ", placeLink(each.place))]));
}

function figure({ penalty }) {
  return penalty === null ? h("b.badge", { "aria-label": "Broken:" }, "!") : h("b.figure", {}, penalty);
}

function inWords(person, day) {
  const cell = person.cells[day];
  const marks = marksOf(person, day).filter((mark) => !["broken", "cost"].includes(mark));
  const words = marks.map((mark) => (mark === "moved" ? `was ${person.was[day] || "a day off"}` : MARKS[mark]));
  return [cell ? `${cell}, ${partsOf(cell).shift.times}` : "Day off", ...words].join(" · ");
}

function totals(person) {
  return h("dl.totals", { "aria-label": `Totals of ${person.name}` },
    person.totals.map(({ amount, limits, mark }, at) => h("div", { class: mark && "outside" },
      h("dt", {}, state.roster.totals[at]),
      h("dd", {}, mark, amount, limits && h("small", {}, ` of ${limits}`)))));
}

/** A finding on nobody in particular is about a line of the cover. */
function cellOf(finding) {
  const { people: [person], day } = finding;
  const isAbout = ({ levels }) => levels[day]?.broken && coverFindings(levels[day], day).includes(finding);
  return { person, day, coverLine: person === undefined ? state.roster.cover.findIndex(isAbout) : -1 };
}
