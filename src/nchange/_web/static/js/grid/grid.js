// The roster as an ARIA grid: the days, a row for each person with their totals, and the cover.

import { h } from "../dom.js";
import { state } from "../server.js";
import { editor } from "./editor.js";
import { textOf } from "./edits.js";
import { gridEvents } from "./input.js";
import { coverFindings, findingsAt, MARKS, marksOf, needsCover, partsOf } from "./marks.js";
import { previewAt } from "./preview.js";
import { active, bounds, TOTALS } from "./selection.js";
import { onscroll, sizes, viewport } from "./viewport.js";

const COVER_IN_VIEW = 7; // With more lines than this, the cover scrolls away like the rest.
const COVER_HEIGHT = 21;
const SHORT = { Weekends: "W/ends" };

export function grid() {
  const { people, cover, days, title } = state.roster;
  const [size, here] = [sizes(), active()];
  const shown = { ...viewport(size, here), here, selection: bounds() };
  const isCoverInView = cover.length <= COVER_IN_VIEW;
  const style = `--days: ${days.length}; --people: ${people.length}; --name: ${size.name}px; --day: ${size.day}px;
    --row: ${size.row}px; --cover-row: ${COVER_HEIGHT}px; --floor: ${isCoverInView ? cover.length * COVER_HEIGHT : 0}px`;
  const about = {
    role: "grid",
    "aria-label": `Roster, ${title}`,
    "aria-multiselectable": true,
    "aria-rowcount": 1 + people.length + cover.length,
    "aria-colcount": 1 + days.length + TOTALS.length,
  };
  return h("div.grid", { ...about, ...gridEvents, onscroll, style },
    h("div.days", { role: "rowgroup" }, headings(shown)),
    h("div.people", { role: "rowgroup" }, shown.rows.map((row) => personRow(row, shown))),
    h("div.cover", { role: "rowgroup", class: isCoverInView ? "in-view" : "" }, cover.map((_, at) => coverRow(at, shown))));
}

/** `cells` has for each its column, its tag, its properties and its content. */
function row(number, { here }, cells) {
  return h("div.row", { role: "row", key: number, "aria-rowindex": number + 2, style: `--at: ${number + 1}` },
    cells.map(([column, tag, { style = "", ...props }, ...content]) => {
      const isActive = number === here.row && column === here.column;
      const place = { key: column, "aria-colindex": column + 2, tabindex: isActive ? 0 : -1, style: `grid-column: ${column + 2}; ${style}` };
      return h(tag, { role: "gridcell", ...place, ...props }, content, isActive && editor());
    }));
}

function headings(shown) {
  const { days } = state.roster;
  const role = "columnheader";
  return row(-1, shown, [
    [-1, "div.name", { role, "aria-label": "Name" }],
    ...shown.days.map((at) => {
      const { name, weekday, figure, month, labels } = days[at];
      const isLit = at >= shown.selection.left && at <= shown.selection.right;
      const title = [name, ...labels].join(", ");
      const props = { role, "aria-label": title, title, class: `${dayClass(at)} ${isLit ? "lit" : ""} ${labels.length ? "labelled" : ""}` };
      return [at, "div", props, h("small", { class: month && at ? "month" : "" }, (at && month) || weekday.slice(0, days.length > 21 ? 2 : 3)), h("span", {}, figure)];
    }),
    ...TOTALS.map((title, at) => [days.length + at, "div.total", { role, "aria-label": title }, h("small", {}, SHORT[title] ?? title)]),
  ]);
}

function personRow(number, shown) {
  const { people, days, totals } = state.roster;
  const person = people[number];
  const isLit = number >= shown.selection.top && number <= shown.selection.bottom;
  const breaches = findingsAt(person.name, null).filter(({ kind }) => kind !== "cost");
  const nameProps = { role: "rowheader", class: isLit ? "lit" : "", title: [person.name, ...messages(breaches)].join("\n") };
  return row(number, shown, [
    [-1, "div.name", nameProps, h("span", {}, person.name), breaches.length > 0 && h("b.badge", { "aria-label": MARKS.broken }, "!")],
    ...shown.days.map((day) => dayCell(person, day, isLit && day >= shown.selection.left && day <= shown.selection.right)),
    ...TOTALS.map((title, at) => {
      const { amount, limits, mark } = person.totals[totals.lastIndexOf(title)];
      const label = `${title} of ${person.name}: ${amount}${limits && ` of ${limits}`}${{ "▲": ", too many", "▼": ", too few" }[mark] ?? ""}`;
      return [days.length + at, "div.total", { "aria-label": label, title: label, "aria-readonly": true, class: mark && "outside" }, mark, amount];
    }),
  ]);
}

function dayCell(person, day, isSelected) {
  const preview = previewAt(person.name, day);
  const [text, marks] = [preview ?? textOf(person, day), marksOf(person, day)];
  const { shift, role } = partsOf(text);
  const reasons = messages(findingsAt(person.name, day));
  if (marks.includes("moved")) reasons.push(`Was ${person.was[day] || "a day off"}`);
  const looks = [...marks, dayClass(day), preview === undefined ? needsCover(person, day) && "uncovered" : "preview"];
  const props = {
    "aria-label": [`${person.name}, ${state.roster.days[day].date}: ${text || "day off"}`, ...marks.map((mark) => MARKS[mark])].join(", "),
    "aria-selected": isSelected,
    "aria-invalid": marks.includes("broken") || null,
    title: reasons.join("\n") || null,
    class: looks.filter(Boolean).join(" "),
    style: shift && `--fill: ${shift.colour}`,
  };
  return [day, "div.cell", props, h("span", {}, shift?.code ?? text, role && h("small", {}, role))];
}

function coverRow(at, shown) {
  const { people, cover, days } = state.roster;
  const { label, levels } = cover[at];
  return row(people.length + at, shown, [
    [-1, "div.name", { role: "rowheader", "aria-label": `Cover of ${label}`, title: `Cover of ${label}` }, h("span", {}, `Cover ${label}`)],
    ...shown.days.map((day) => {
      const level = levels[day];
      const verdict = level?.surplus < 0 ? "too few" : level?.surplus > 0 ? "too many" : "";
      const [, mark, text] = (level?.text ?? "").match(/([▲▼]?)(.*)/);
      const props = {
        "aria-label": [`Cover of ${label}, ${days[day].date}: ${text || "none asked for"}`, verdict, level?.broken && MARKS.broken].filter(Boolean).join(", "),
        "aria-readonly": true,
        title: messages(coverFindings(level, day)).join("\n") || null,
        class: `${dayClass(day)} ${verdict.replace(" ", "-")} ${level?.broken ? "broken" : ""}`,
      };
      return [day, "div.level", props, mark && h("i", {}, mark), text];
    }),
  ]);
}

function dayClass(day) {
  const { days, fromDay } = state.roster;
  const edge = day && day === fromDay ? "seam" : day && days[day].weekday === "Mon" ? "monday" : "";
  return `${days[day].weekend ? "weekend" : ""} ${edge}`;
}

const messages = (findings) => findings.map(({ message }) => message);
