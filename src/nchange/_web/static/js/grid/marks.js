// What is marked on a cell, and why.

import { state } from "../server.js";

/** Each mark in words. Each also has a shape, in marks.css, so none depends on colour. */
export const MARKS = {
  broken: "breaks a rule",
  cost: "has a penalty",
  change: "a change of shift",
  moved: "moved",
  pinned: "pinned",
  fixed: "fixed in the ward",
  leave: "leave",
  away: "away",
};

/** For each roster that the server has sent, its findings by the name that they are about. */
const indexes = new WeakMap();

/** In place of a name, for the findings on the cover. */
export const NOBODY = "";

export function isBreach(finding) {
  return finding.kind !== "cost";
}

/** All of the judge's findings on a person. */
export function findingsOn(name) {
  const { roster } = state;
  if (roster.isBlank) return []; // An empty grid breaks much, and nobody needs telling.
  if (!indexes.has(roster)) indexes.set(roster, byName(roster.findings));
  return indexes.get(roster).get(name) ?? [];
}

/** The findings on a person's day. With a day of null, those on their whole period. */
export function findingsAt(name, day) {
  return findingsOn(name).filter((finding) => finding.day === day);
}

/** The findings on one day's level of a line of cover. */
export function coverFindings(level, day) {
  return findingsAt(NOBODY, day).filter(({ place }) => place?.text === level?.place?.text);
}

export function marksOf(person, day) {
  const findings = findingsAt(person.name, day);
  const has = {
    broken: findings.some(isBreach),
    cost: !findings.every(isBreach),
    moved: day in person.was,
  };
  return Object.keys(MARKS).filter((mark) => has[mark] ?? person.marks[mark].includes(day));
}

/** Whether they are down for a shift on a day that they cannot work. */
export function needsCover(person, day) {
  const { away, leave } = person.marks;
  return Boolean(person.cells[day]) && (away.includes(day) || leave.includes(day));
}

/** The shift and the role in a cell such as E/Cook. */
export function partsOf(cell) {
  const { shifts } = state.roster;
  const shift =
    shifts.find(({ code }) => code === cell) ??
    shifts.findLast(({ code }) => cell.startsWith(`${code}/`));
  return { shift, role: shift ? cell.slice(shift.code.length + 1) : "" };
}

function byName(findings) {
  const index = new Map();
  for (const finding of findings) {
    for (const name of finding.people.length ? finding.people : [NOBODY]) {
      if (!index.has(name)) index.set(name, []);
      index.get(name).push(finding);
    }
  }
  return index;
}
