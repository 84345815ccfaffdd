// The side panel: what needs a decision comes first, and then what explains the verdict.

import { h } from "../dom.js";
import { pick } from "../files.js";
import { MARKS } from "../grid/marks.js";
import { goTo, placeLink, shownTable, view } from "../navigation.js";
import { optionsInForce } from "../options.js";
import { state } from "../server.js";
import { button, card, longList } from "../widgets.js";
import { sentence } from "../words.js";
import { absence } from "./absence.js";
import { brokenRules, penaltyByRule, selectionDetails } from "./findings.js";
import { review } from "./review.js";
import { search } from "./search.js";

export function panel() {
  const { roster } = state;
  const hasGrid = !roster.error && !view.table;
  const isJudged = !roster.error && !roster.isBlank;
  return h("aside.panel", { "aria-label": "Details" }, [
    errors(),
    search(),
    roster.moved > 0 && review(),
    roster.isBlank && !state.search && hasGrid && welcome(),
    hasGrid && (absence() || selectionDetails()),
    notices(),
    view.table && help(),
    isJudged && [brokenRules(), penaltyByRule()],
    !roster.error && inForce(),
    hasGrid && key(),
  ]);
}

/** They are here and not above the tables, so that no row moves while one is half typed. */
function errors() {
  const found = state.ward.remarks.filter(({ kind }) => kind === "error");
  if (!found.length && state.roster.error) found.push({ message: sentence(state.roster.error) });
  if (!found.length) return null;
  const link = (error) => error.table && placeLink({ ...error, text: "Go to the error" });
  const lines = found.map((error) => h("p", error.message, " ", link(error)));
  return card("To be mended", { class: "alarm", role: "alert" }, lines);
}

function help() {
  const { name, help: lines, hints = [] } = shownTable();
  return card(`About ${name}`, { key: "help" }, [
    lines.map((line) => h("p", line)),
    hints.map(([topic, text]) => h("p.soft", h("b", topic, ": "), text)),
  ]);
}

function welcome() {
  const { isTemplate } = state.work;
  return card(isTemplate ? "An example to start from" : "No roster yet", { class: "urgent" }, [
    h("p", [
      isTemplate && "Make it yours under Ward: the people, the shifts and the rules. ",
      "Press Plan to fill the roster, or type shifts into the grid.",
    ]),
    h("div.actions", [
      isTemplate && button("Open your ward", () => pick("open_ward")),
      button("Open your roster", () => pick("open_roster")),
    ]),
  ]);
}

function notices() {
  const ofTables = state.ward.remarks.filter(({ kind }) => kind === "notice");
  const all = [...ofTables, ...state.work.notices.map((message) => ({ message }))];
  return all.length > 0 && card("Notices", {}, longList("Notices", all, notice));
}

function notice(remark) {
  const { table, message } = remark;
  return table ? button(message, () => goTo(remark), { class: "entry" }) : message;
}

function inForce() {
  const options = optionsInForce();
  return options.length > 0 && card("In force", {}, longList("Options in force", options, String));
}

function key() {
  function sample([mark, words]) {
    const title = mark === "change" && state.roster.changeMeaning;
    return h("li", { title }, h("i.cell", { class: mark }, h("span")), words);
  }
  return card("Key", {}, [
    h("ul.key", Object.entries(MARKS).map(sample)),
    h("p.soft", "In the cover, ▼2/3 is one too few, and ▲4/3 is one too many."),
  ]);
}
