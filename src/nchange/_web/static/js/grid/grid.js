// The roster as an ARIA grid: the days, a row for each person with their totals, and the cover.

import { h, remembered, variables } from "../dom.js";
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
import { findingsOn, NOBODY } from "./marks.js";
import { previewedDays } from "./preview.js";
import { active, bounds, HEADING, toAria, TOTALS } from "./selection.js";
import { isDense, onscroll, sizes, viewport } from "./viewport.js";

const MOST_COVER_LINES_IN_VIEW = 7; // With more, the cover scrolls away like the rest.
const COVER_LINE_PIXELS = 20;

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
  const columns = columnsOf(shown.days);
  const personRows = shown.rows.map((number) => personRow(number, columns));
  const coverRows = cover.map((line, at) => coverRow(line, people.length + at, columns));
  return h("div.grid", props, [
    h("div.days", { role: "rowgroup" }, headingRow(columns)),
    h("div.people", { role: "rowgroup" }, personRows),
    h("div.cover", { role: "rowgroup", class: isCoverInView && "in-view" }, coverRows),
  ]);
}

/** The days to draw; and as one text that is quick to compare, all that every row depends on. */
function columnsOf(shownDays) {
  const { days, shifts, totals, fromDay, isBlank } = state.roster;
  const shared = JSON.stringify([shownDays, days, shifts, totals, fromDay, isBlank]);
  return { days: shownDays, shared };
}

function headingRow({ days, shared }) {
  const { left, right } = bounds();
  return row(HEADING, [shared, left, right], () => [
    { column: HEADING, tag: "div.name", props: { role: "columnheader", "aria-label": "Name" } },
    days.map((day) => dayHeading(day, day >= left && day <= right)),
    TOTALS.map(totalHeading),
  ]);
}

function personRow(number, { days, shared }) {
  const person = state.roster.people[number];
  const { top, bottom, left, right } = bounds();
  const isLit = number >= top && number <= bottom;
  const texts = shownRow(person);
  const marks = [findingsOn(person.name), previewedDays(person.name), isLit && [left, right]];
  return row(number, [shared, person, texts, ...marks], () => [
    nameCell(person, isLit),
    days.map((day) => shiftCell(person, texts, day, isLit && day >= left && day <= right)),
    TOTALS.map((title) => totalCell(person, title)),
  ]);
}

function coverRow(line, number, { days, shared }) {
  return row(number, [shared, line, findingsOn(NOBODY)], () => [
    coverName(line),
    days.map((day) => levelCell(line, day)),
  ]);
}

/** An edit touches few rows, so the rest are remembered. The active one may hold the editor. */
function row(number, inputs, cells) {
  const describe = () => rowOf(number, cells());
  return number === active().row ? describe() : remembered(`row ${number}`, inputs, describe);
}

/** Put each of the cells of cells.js in its column. Only the active one is a stop for Tab. */
function rowOf(number, cells) {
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
