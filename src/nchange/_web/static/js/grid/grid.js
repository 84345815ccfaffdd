// The roster as an ARIA grid: the days, a row for each person with their totals, and the cover.

import { h, variables } from "../dom.js";
import { state } from "../server.js";
import {
  coverName,
  dayHeading,
  levelCell,
  nameCell,
  shiftCell,
  totalCell,
  totalHeading,
} from "./cells.js";
import { editor } from "./editor.js";
import { shownRow } from "./edits.js";
import { gridEvents } from "./input.js";
import { findingsOn } from "./marks.js";
import { previewedDays } from "./preview.js";
import { active, bounds, HEADING, toAria, TOTALS } from "./selection.js";
import { isDense, onscroll, sizes, viewport } from "./viewport.js";

const MOST_COVER_LINES_IN_VIEW = 7; // With more, the cover scrolls away like the rest.
const COVER_LINE_PIXELS = 20;

/** By row number: each person's row as last described, and all that it was described from. */
let lastRows = new Map();

export function grid() {
  const { people, cover, days, title } = state.roster;
  const size = sizes();
  const shown = viewport(size, active());
  const isCoverInView = cover.length <= MOST_COVER_LINES_IN_VIEW;
  const props = {
    role: "grid",
    class: isDense() && "dense",
    "aria-label": `Roster, ${title}`,
    "aria-multiselectable": true,
    "aria-rowcount": 1 + people.length + cover.length,
    "aria-colcount": 1 + days.length + TOTALS.length,
    style: variables({
      days: days.length,
      people: people.length,
      name: `${size.name}px`,
      day: `${size.day}px`,
      row: `${size.row}px`,
      "cover-row": `${COVER_LINE_PIXELS}px`,
      floor: `${isCoverInView ? cover.length * COVER_LINE_PIXELS : 0}px`,
    }),
    onscroll,
    ...gridEvents,
  };
  const coverRows = cover.map((line, at) => coverRow(line, people.length + at, shown.days));
  return h("div.grid", props, [
    h("div.days", { role: "rowgroup" }, headingRow(shown.days)),
    h("div.people", { role: "rowgroup" }, personRows(shown)),
    h("div.cover", { role: "rowgroup", class: isCoverInView && "in-view" }, coverRows),
  ]);
}

function headingRow(days) {
  const { left, right } = bounds();
  return row(HEADING, [
    { column: HEADING, tag: "div.name", props: { role: "columnheader", "aria-label": "Name" } },
    days.map((day) => dayHeading(day, day >= left && day <= right)),
    TOTALS.map(totalHeading),
  ]);
}

/** An edit touches few rows, so the others keep their descriptions, and are not drawn again. */
function personRows(shown) {
  const { people, days, shifts, totals, fromDay } = state.roster;
  const { top, bottom, left, right } = bounds();
  const shared = JSON.stringify([shown.days, days, shifts, totals, fromDay]);
  const rows = new Map();
  for (const number of shown.rows) {
    const person = people[number];
    const texts = shownRow(person);
    const selection = number >= top && number <= bottom ? { left, right } : null;
    const isActive = number === active().row; // That row may hold the editor.
    const marks = [findingsOn(person.name), previewedDays(person.name)];
    const own = JSON.stringify([person, texts, marks, selection, isActive]);
    const last = lastRows.get(number);
    const isAsBefore = !isActive && last?.own === own && last.shared === shared;
    const description = isAsBefore
      ? last.description
      : personRow(number, texts, selection, shown.days);
    rows.set(number, { shared, own, description });
  }
  lastRows = rows;
  return [...rows.values()].map(({ description }) => description);
}

function personRow(number, texts, selection, days) {
  const person = state.roster.people[number];
  const isSelected = (day) => selection !== null && day >= selection.left && day <= selection.right;
  return row(number, [
    nameCell(person, selection !== null),
    days.map((day) => shiftCell(person, texts, day, isSelected(day))),
    TOTALS.map((title) => totalCell(person, title)),
  ]);
}

function coverRow(line, number, days) {
  return row(number, [coverName(line), days.map((day) => levelCell(line, day))]);
}

/** Put each of the cells of cells.js in its column. Only the active one is a stop for Tab. */
function row(number, cells) {
  const here = active();

  function placed({ column, tag, props, content }) {
    const isActive = number === here.row && column === here.column;
    const place = {
      key: column,
      "aria-colindex": toAria(column),
      tabindex: isActive ? 0 : -1,
      style: `grid-column: ${toAria(column)}; ${props.style ?? ""}`,
    };
    return h(tag, { role: "gridcell", ...props, ...place }, content, isActive && editor());
  }

  const place = { key: number, "aria-rowindex": toAria(number), style: `--at: ${number + 1}` };
  return h("div.row", { role: "row", ...place }, cells.flat().map(placed));
}
