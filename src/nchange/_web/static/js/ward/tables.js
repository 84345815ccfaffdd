// The ward's tables: a tab for each, and the one in view, a page at a time.

import { h } from "../dom.js";
import { shownTable, showTable, view } from "../navigation.js";
import { redraw } from "../screen.js";
import { state } from "../server.js";
import { badge, button, openDialog } from "../widgets.js";
import { bodyRow, headingRow } from "./rows.js";

const ROWS_A_PAGE = 100;
const MOST_ROWS_WITHOUT_A_FILTER = 25;

export function wardTables() {
  const table = shownTable();
  const remarks = remarksOn(table);
  const rows = bodyOf(table, remarks);
  const { shown, pages } = paged(rows);
  const takesNewRows = table.columns.length > 0 && !(table.oneRow && rows.length);
  if (takesNewRows) shown.push([1 + (table.rows.at(-1)?.[0] ?? 0), null]);
  const body = shown.map(([number, texts]) => bodyRow(table, number, texts, remarks));
  return [
    h("div.toolbar", [
      h(
        "div.tabs",
        { role: "tablist", "aria-label": "Tables", onkeydown: onTabKey },
        state.ward.tables.map(tab),
      ),
      button("I want…", () => openDialog("recipes"), { title: "Ready rows for common needs" }),
    ]),
    rows.length > MOST_ROWS_WITHOUT_A_FILTER && pager(pages),
    h(
      "div.table",
      { role: "tabpanel", "aria-label": table.name, key: table.name },
      h("table", { "aria-label": table.name }, [
        h("thead", headingRow(table, remarks)),
        h("tbody", body),
      ]),
    ),
  ];
}

function remarksOn(table) {
  return state.ward.remarks.filter((remark) => remark.table === table.name);
}

/** The rows under the headings. A title above them shows only if something is wrong with it. */
function bodyOf(table, remarks = []) {
  const isRemarked = (number) => remarks.some(({ row }) => row === number);
  const isShown = (number) =>
    number > table.header || (number < table.header && isRemarked(number));
  return table.rows.filter(([number]) => isShown(number));
}

/** The rows in view. Until a page is chosen, it is the one with the row that was asked for. */
function paged(rows) {
  const sought = view.filter.toLowerCase();
  const fitting = rows.filter(([, texts]) => texts.join(" ").toLowerCase().includes(sought));
  const pages = Math.max(1, Math.ceil(fitting.length / ROWS_A_PAGE));
  const askedFor = fitting.findIndex(([number]) => number === view.row);
  view.page = Math.min(pages - 1, view.page ?? Math.floor(Math.max(0, askedFor) / ROWS_A_PAGE));
  const first = view.page * ROWS_A_PAGE;
  return { shown: fitting.slice(first, first + ROWS_A_PAGE), pages };
}

function tab(table) {
  const isShown = table === shownTable();
  const hasError = remarksOn(table).some(({ kind }) => kind === "error");
  const count = table.oneRow ? 0 : bodyOf(table).length;
  const note = hasError ? badge("has an error") : count > 0 && h("small", count);
  return button([table.name, note], () => showTable(table.name), {
    role: "tab",
    "aria-label": table.name,
    "aria-selected": isShown,
    tabindex: isShown ? 0 : -1,
  });
}

function onTabKey({ key, target }) {
  const next = { ArrowLeft: target.previousSibling, ArrowRight: target.nextSibling }[key];
  next?.click();
  next?.focus();
}

function pager(pages) {
  const filter = h("input", {
    type: "search",
    placeholder: "Find rows",
    "aria-label": "Find rows",
    value: view.filter,
    oninput: ({ target }) => turnTo(0, target.value),
  });
  function turner(sign, label, page) {
    const enabled = page >= 0 && page < pages;
    return button(sign, () => turnTo(page), { enabled, "aria-label": label });
  }
  return h("div.actions.pager", [
    filter,
    pages > 1 && [
      turner("‹", "Earlier rows", view.page - 1),
      h("span.soft", `${view.page + 1} of ${pages}`),
      turner("›", "Later rows", view.page + 1),
    ],
  ]);
}

function turnTo(page, filter = view.filter) {
  Object.assign(view, { page, filter });
  redraw();
}
