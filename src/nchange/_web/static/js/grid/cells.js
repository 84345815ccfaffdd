// Each kind of cell in the grid, as its column, its tag, its props and its content.
// The accessible name of a cell says in words all that its marks show.

import { h } from "../dom.js";
import { state } from "../server.js";
import { badge } from "../widgets.js";
import {
  coverFindings,
  findingsAt,
  isBreach,
  MARKS,
  marksOf,
  needsCover,
  partsOf,
} from "./marks.js";
import { previewAt } from "./preview.js";
import { HEADING, TOTALS } from "./selection.js";
import { levelText, isDense } from "./viewport.js";

const SHORT_TITLES = { Weekends: "W/ends" };
const OUTSIDE_LIMITS = { "▲": "too many", "▼": "too few" };

/** The first of a month has the month's name in place of the weekday's. */
export function dayHeading(day, isLit) {
  const { name, weekday, figure, month, labels } = state.roster.days[day];
  const title = phrase(name, ...labels);
  const above =
    day > 0 && month ? h("small.month", month) : h("small", weekday.slice(0, isDense() ? 2 : 3));
  const looks = [...dayLooks(day), isLit && "lit", labels.length > 0 && "labelled"];
  const props = { role: "columnheader", "aria-label": title, title, class: looks };
  return { column: day, tag: "div", props, content: [above, h("span", figure)] };
}

export function totalHeading(title) {
  const props = { role: "columnheader", "aria-label": title };
  const content = h("small", SHORT_TITLES[title] ?? title);
  return { column: columnOf(title), tag: "div.total", props, content };
}

/** A rule that is broken by the whole period, and on no one day, is marked at the name. */
export function nameCell({ name }, isLit) {
  const breaches = messages(findingsAt(name, null).filter(isBreach));
  const props = { role: "rowheader", class: isLit && "lit", title: [name, ...breaches].join("\n") };
  const content = [h("span", name), breaches.length > 0 && badge(MARKS.broken)];
  return { column: HEADING, tag: "div.name", props, content };
}

/** A person's day. `texts` is their whole row, since a run of one shift is drawn as one bar. */
export function shiftCell(person, texts, day, isSelected) {
  const text = texts[day];
  const marks = marksOf(person, day);
  const { shift, role } = partsOf(text);
  const reasons = messages(findingsAt(person.name, day));
  if (marks.includes("moved")) reasons.push(`Was ${person.was[day] || "a day off"}`);
  const isPreviewed = previewAt(person.name, day) !== undefined;
  const name = `${person.name}, ${state.roster.days[day].date}: ${text || "day off"}`;
  const props = {
    "aria-label": phrase(name, ...marks.map((mark) => MARKS[mark])),
    "aria-selected": isSelected,
    "aria-invalid": marks.includes("broken") || null,
    title: reasons.join("\n") || null,
    class: [
      ...marks,
      ...dayLooks(day),
      isPreviewed ? "preview" : needsCover(person, day) && "uncovered",
      shift && texts[day - 1] === text && "joins-left",
      shift && texts[day + 1] === text && "joins-right",
    ],
    style: shift && `--fill: ${shift.colour}`,
  };
  const content = h("span", shift?.code ?? text, role && h("small", role));
  return { column: day, tag: "div.cell", props, content };
}

export function totalCell(person, title) {
  // A shift may share its code with a total, and the shifts' columns come first.
  const { amount, limits, mark } = person.totals[state.roster.totals.lastIndexOf(title)];
  const figures = limits ? `${amount} of ${limits}` : amount;
  const label = phrase(`${title} of ${person.name}: ${figures}`, OUTSIDE_LIMITS[mark]);
  const props = {
    "aria-label": label,
    title: label,
    "aria-readonly": true,
    class: mark && "outside",
  };
  return { column: columnOf(title), tag: "div.total", props, content: [mark, amount] };
}

export function coverName({ label }) {
  const title = `Cover of ${label}`;
  const props = { role: "rowheader", "aria-label": title, title };
  return { column: HEADING, tag: "div.name", props, content: h("span", `Cover ${label}`) };
}

/** How many people a line of the cover has on a day. Its level is null if none are asked for. */
export function levelCell({ label, levels }, day) {
  const level = levels[day];
  const mark = level?.surplus ? (level.surplus > 0 ? "▲" : "▼") : "";
  const faults = [OUTSIDE_LIMITS[mark]?.replace(" ", "-"), level?.broken && "broken"];
  const { date } = state.roster.days[day];
  const name = `Cover of ${label}, ${date}: ${level?.text ?? "none asked for"}`;
  const props = {
    "aria-label": phrase(name, OUTSIDE_LIMITS[mark], level?.broken && MARKS.broken),
    "aria-readonly": true,
    title: [level?.text, ...messages(coverFindings(level, day))].join("\n") || null,
    class: [...dayLooks(day), mark && "marked", ...(state.roster.isBlank ? [] : faults)],
  };
  return {
    column: day,
    tag: "div.level",
    props,
    content: [mark && h("i", mark), levelText(level)],
  };
}

/** The classes of a day's column. The seam parts the days that are kept from the rest. */
function dayLooks(day) {
  const { days, fromDay } = state.roster;
  const edge = day === fromDay ? "seam" : days[day].weekday === "Mon" && "monday";
  return [days[day].weekend && "weekend", day > 0 && edge];
}

function columnOf(total) {
  return state.roster.days.length + TOTALS.indexOf(total);
}

function phrase(...parts) {
  return parts.filter(Boolean).join(", ");
}

function messages(findings) {
  return findings.map(({ message }) => message);
}
