// The side panel: what needs a decision comes first, and then what explains the verdict.

import { h } from "../dom.js";
import { pick } from "../files.js";
import { named } from "../grid/edits.js";
import { MARKS } from "../grid/marks.js";
import { focusActive, selected } from "../grid/selection.js";
import { goTo, placeLink, shownTable, view } from "../navigation.js";
import { optionsInForce } from "../options.js";
import { act, state } from "../server.js";
import { button, card, longList } from "../widgets.js";
import { counted, sentence } from "../words.js";
import { absence } from "./absence.js";
import { brokenRules, penaltyByRule, selectionDetails } from "./findings.js";
import { search } from "./search.js";

export function panel() {
  const { roster } = state;
  const hasGrid = !roster.error && !view.table;
  const isJudged = !roster.error && !roster.isBlank;
  return h("aside.panel", { "aria-label": "Details" },
    errors(),
    search(),
    roster.moved > 0 && review(),
    roster.isBlank && !state.search && hasGrid && welcome(),
    hasGrid && (absence() || selectionDetails()),
    notices(),
    view.table && help(),
    isJudged && [brokenRules(), penaltyByRule()],
    !roster.error && inForce(),
    hasGrid && key());
}

/** They are here, and not above the tables, so that no row moves while a new one is half typed. */
function errors() {
  const found = state.ward.remarks.filter(({ kind }) => kind === "error");
  if (!found.length && state.roster.error) found.push({ message: sentence(state.roster.error) });
  return found.length > 0 && card("To be mended", { class: "alarm", role: "alert" },
    found.map((error) => h("p", {}, error.message, " ", error.table && placeLink({ ...error, text: "Go to the error" }))));
}

function help() {
  const { name, help: lines, hints = [] } = shownTable();
  return card(`About ${name}`, { key: "help" },
    lines.map((line) => h("p", {}, line)),
    hints.map(([topic, text]) => h("p.soft", {}, h("b", {}, topic, ": "), text)));
}

function welcome() {
  const { isTemplate } = state.work;
  return card(isTemplate ? "An example to start from" : "No roster yet", { class: "urgent" },
    h("p", {}, isTemplate && "Make it yours under Ward: the people, the shifts and the rules. ",
      "Press Plan to fill the roster, or type shifts into the grid."),
    h("div.actions", {},
      isTemplate && button("Open your ward", () => pick("open_ward")),
      button("Open your roster", () => pick("open_roster"))));
}

function review() {
  const { people, days, moved } = state.roster;
  const moves = people.flatMap((person) => Object.keys(person.was).map((day) => [person, Number(day)]));
  const chosen = view.table ? [] : selected().filter(([person, day]) => day in person.was);
  const settle = (accept, cells) => () => act("review", { accept, cells }).then(focusActive);
  const whom = counted(new Set(moves.map(([person]) => person)).size, "person", "people");
  return card(`${counted(moved, "cell")} moved, for ${whom}`, { key: "review", class: "urgent" },
    h("div.actions", {}, button("Accept", settle(true), { class: "primary" }), button("Reject", settle(false))),
    chosen.length > 0 && chosen.length < moved && h("div.actions", {},
      button("Keep selected", settle(true, named(chosen))),
      button("Put selected back", settle(false, named(chosen)))),
    longList("Moved cells", moves, ([person, day]) => button(
      [h("b", {}, person.name), ` ${days[day].name}: ${person.was[day] || "off"} → ${person.cells[day] || "off"}`],
      () => goTo({ person: person.name, day }), { class: "entry" })));
}

function notices() {
  const ofTables = state.ward.remarks.filter(({ kind }) => kind === "notice");
  const all = [...ofTables, ...state.work.notices.map((message) => ({ message }))];
  return all.length > 0 && card("Notices", {},
    longList("Notices", all, (notice) => (notice.table ? button(notice.message, () => goTo(notice), { class: "entry" }) : notice.message)));
}

function inForce() {
  const options = optionsInForce();
  return options.length > 0 && card("In force", {}, longList("Options in force", options, String));
}

function key() {
  return card("Key", {},
    h("ul.key", {},
      Object.entries(MARKS).map(([mark, words]) => h("li", { title: mark === "change" && state.roster.changeMeaning }, h("i.cell", { class: mark }, h("span")), words))),
    h("p.soft", {}, "The cover reads working/asked for: ▼\u00a0too few, ▲\u00a0too many."));
}
