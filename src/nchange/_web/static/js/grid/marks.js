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

const indexes = new WeakMap();

/** The judge's findings on a person's day. With a day of null, those on their whole period. */
export function findingsAt(name, day) {
  const { roster } = state;
  if (!indexes.has(roster)) indexes.set(roster, indexOf(roster.findings));
  return indexes.get(roster).get(`${day} ${name}`) ?? [];
}

/** The findings on one day's level of a line of cover. */
export function coverFindings(level, day) {
  return findingsAt("", day).filter(({ place }) => place?.text === level?.place?.text);
}

export function marksOf(person, day) {
  const findings = findingsAt(person.name, day);
  const has = {
    broken: findings.some(({ kind }) => kind !== "cost"),
    cost: findings.some(({ kind }) => kind === "cost"),
    moved: day in person.was,
  };
  return Object.keys(MARKS).filter((mark) => has[mark] ?? person.marks[mark].includes(day));
}

/** Whether they are down for a shift on a day that they cannot work. */
export function needsCover(person, day) {
  return Boolean(person.cells[day]) && (person.marks.away.includes(day) || person.marks.leave.includes(day));
}

/** The shift and the role in a cell such as E/Cook. */
export function partsOf(cell) {
  const { shifts } = state.roster;
  const shift = shifts.find(({ code }) => code === cell) ?? shifts.findLast(({ code }) => cell.startsWith(`${code}/`));
  return { shift, role: shift ? cell.slice(shift.code.length + 1) : "" };
}

function indexOf(findings) {
  const index = new Map();
  for (const finding of findings) {
    for (const name of finding.people.length ? finding.people : [""]) {
      const key = `${finding.day} ${name}`;
      if (!index.has(key)) index.set(key, []);
      index.get(key).push(finding);
    }
  }
  return index;
}
