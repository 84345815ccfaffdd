// Why a cell is marked, which rules are broken, and what the penalty is for.
// A finding is a breach of a hard rule, or a part of the penalty, in the judge's own words.

import { h } from "../dom.js";
import { coverFindings, findingsAt, findingsOn, MARKS, marksOf, partsOf } from "../grid/marks.js";
import { active } from "../grid/selection.js";
import { goTo, placeLink } from "../navigation.js";
import { state } from "../server.js";
import { badge, button, card, longList, prose } from "../widgets.js";

/** The active cell, and the person whose row it is in. */
export function selectionDetails() {
  const { people, cover, days } = state.roster;
  const { row, column } = active();
  const [person, day, line] = [people[row], days[column], cover[row - people.length]];
  const level = line?.levels[column];
  const who = line ? `Cover of ${line.label}` : person?.name;
  const title = [who, day?.name, ...(day?.labels ?? [])].filter(Boolean).join(", ");
  const reasons = findingsInActiveCell(person, line, day ? column : null);
  return card(title || "Everyone", { key: "selection" }, [
    person && day && h("p.soft", inWords(person, column)),
    level && h("p.soft", level.text, " ", placeLink(level.place)),
    longList("Reasons", reasons, (each) => item(each, prose(each.message))),
    person && totals(person),
  ]);
}

export function brokenRules() {
  return [breaches("Broken rules", "broken"), breaches("Broken by the days kept", "past")];
}

export function penaltyByRule() {
  const list = longList("Costs by rule", state.roster.byRule, (row) => item(row, prose(row.text)));
  return list && card("What the penalty is for", {}, list);
}

/** A heading has the findings of its whole line. `day` is null outside the days' columns. */
function findingsInActiveCell(person, line, day) {
  if (day === null) return person ? findingsOn(person.name) : [];
  if (person) return [...findingsAt(person.name, day), ...findingsAt(person.name, null)];
  if (line) return coverFindings(line.levels[day], day);
  return state.roster.findings.filter((finding) => finding.day === day);
}

function breaches(title, kind) {
  const found = state.roster.findings.filter((finding) => finding.kind === kind);
  const list = longList(title, found, (finding) => {
    const goToCell = () => goTo(cellOf(finding));
    return item(finding, button(prose(finding.message), goToCell, { class: "entry" }));
  });
  return list && card(title, {}, list);
}

/** What it costs, or that it is broken; then what it is, and the row of the ward that says so. */
function item({ penalty, place }, content) {
  const figure = penalty === null ? badge("Broken:") : h("b.figure", penalty);
  return [figure, h("div", content, " ", placeLink(place))];
}

function inWords(person, day) {
  const cell = person.cells[day];
  const words = {
    ...MARKS,
    broken: null,
    cost: null,
    moved: `was ${person.was[day] || "a day off"}`,
  };
  const marks = marksOf(person, day).map((mark) => words[mark]);
  const shift = cell ? `${cell}, ${partsOf(cell).shift.times}` : "Day off";
  return [shift, ...marks].filter(Boolean).join(" · ");
}

function totals(person) {
  function total({ amount, limits, mark }, at) {
    return h("div", { class: mark && "outside" }, [
      h("dt", state.roster.totals[at]),
      h("dd", mark, amount, limits && h("small", ` of ${limits}`)),
    ]);
  }
  return h("dl.totals", { "aria-label": `Totals of ${person.name}` }, person.totals.map(total));
}

/** A finding on nobody in particular is about a line of the cover. */
function cellOf(finding) {
  const { people, day } = finding;
  if (people.length) return { person: people[0], day };
  const isAbout = ({ levels }) =>
    levels[day]?.broken && coverFindings(levels[day], day).includes(finding);
  return { coverLine: state.roster.cover.findIndex(isAbout), day };
}
