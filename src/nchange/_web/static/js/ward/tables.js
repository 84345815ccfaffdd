// The ward's tables, one at a time.

import { h } from "../dom.js";
import { shownTable, showTable, view } from "../navigation.js";
import { redraw } from "../screen.js";
import { act, state } from "../server.js";
import { button, openDialog } from "../widgets.js";
import { textBox } from "./text-box.js";

const PAGE = 100; // Rows.

export function wardTables() {
  const { tables } = state.ward;
  const table = shownTable();
  const remarks = state.ward.remarks.filter((remark) => remark.table === table.name);
  const rows = bodyOf(table, remarks);
  const fitting = rows.filter(([, texts]) => texts.join(" ").toLowerCase().includes(view.filter.toLowerCase()));
  const pages = Math.max(1, Math.ceil(fitting.length / PAGE));
  view.page = Math.min(pages - 1, view.page ?? Math.floor(Math.max(0, fitting.findIndex(([number]) => number === view.row)) / PAGE));
  const shown = fitting.slice(view.page * PAGE, (view.page + 1) * PAGE);
  const isOpenEnded = table.columns.length > 0 && !(table.oneRow && rows.length);
  if (isOpenEnded) shown.push([1 + (table.rows.at(-1)?.[0] ?? 0), null]);
  return [
    h("div.toolbar", {},
      h("div.tabs", { role: "tablist", "aria-label": "Tables", onkeydown: onTabKey }, tables.map((each) => tab(each, each === table))),
      button("I want…", () => openDialog("recipes"), { title: "Ready rows for common needs" })),
    rows.length > PAGE / 4 && pager(pages),
    h("div.table", { role: "tabpanel", "aria-label": table.name, key: table.name },
      h("table", { "aria-label": table.name },
        h("thead", {}, headings(table, remarks)),
        h("tbody", {}, shown.map(([number, texts]) => row(table, number, texts, remarks))))),
  ];
}

/** The rows under the headings. A title above them shows only if something is wrong with it. */
function bodyOf(table, remarks = []) {
  return table.rows.filter(([number]) => number > table.header || (number < table.header && remarks.some(({ row }) => row === number)));
}

function tab(table, isShown) {
  const hasError = state.ward.remarks.some((remark) => remark.table === table.name && remark.kind === "error");
  const count = table.oneRow ? 0 : bodyOf(table).length;
  const props = { role: "tab", "aria-selected": isShown, tabindex: isShown ? 0 : -1, "aria-label": table.name };
  return button([table.name, hasError ? h("b.badge", {}, "!") : count > 0 && h("small", {}, count)], () => showTable(table.name), props);
}

function onTabKey({ key, target }) {
  const next = { ArrowLeft: target.previousSibling, ArrowRight: target.nextSibling }[key];
  next?.click();
  next?.focus();
}

function pager(pages) {
  const turn = (news) => {
    Object.assign(view, news);
    redraw();
  };
  return h("div.actions.pager", {},
    h("input", { type: "search", placeholder: "Find rows", "aria-label": "Find rows", value: view.filter, oninput: ({ target }) => turn({ filter: target.value, page: 0 }) }),
    pages > 1 && [
      button("‹", () => turn({ page: view.page - 1 }), { enabled: view.page > 0, "aria-label": "Earlier rows" }),
      h("span.soft", {}, `${view.page + 1} of ${pages}`),
      button("›", () => turn({ page: view.page + 1 }), { enabled: view.page < pages - 1, "aria-label": "Later rows" }),
    ]);
}

/** A heading can be edited where the reader has something to say of it. */
function headings(table, remarks) {
  const own = remarks.filter(({ row }) => row === table.header || row === null);
  return [
    h("tr", { "data-line": table.header },
      h("th.number", { scope: "col", "aria-label": "Row" }),
      table.columns.map((column) => {
        const remark = own.find((each) => each.column === column.key);
        return h("th", { scope: "col", key: column.heading }, remark ? textBox(table, table.header, { ...column, choices: [] }, column.heading, remark) : column.heading);
      }),
      h("td.end")),
    remarkRows(table, own),
  ];
}

/** With no `texts` it is the blank row at the end, which typing brings into being. */
function row(table, number, texts, remarks) {
  const own = remarks.filter((remark) => remark.row === number);
  const isInConflict = state.search?.conflicts.some(({ causes }) => causes.some(({ place }) => place?.table === table.name && place.row === number));
  const looks = [number === view.row && "cited", isInConflict && "conflict", !texts && "blank"].filter(Boolean).join(" ");
  const remove = async ({ target }) => {
    const next = target.closest("tr").nextSibling?.querySelector("input");
    if (await act("delete_row", { table: table.name, row: number, was: texts })) next?.focus();
  };
  return [
    h("tr", { key: number, "data-line": number, class: looks },
      h("th.number", { scope: "row" }, isInConflict && h("b.badge", { "aria-label": "In conflict:" }, "!"), texts ? number : "+"),
      table.columns.map((column) => h("td", { key: column.heading || column.key },
        textBox(table, number, column, texts?.[column.key] ?? "", own.find((each) => each.column === column.key), !texts))),
      h("td.end", {}, texts && button("×", remove, { class: "close", "aria-label": `Delete row ${number}`, title: "Delete this row" }))),
    remarkRows(table, own),
  ];
}

function remarkRows(table, remarks) {
  return remarks.map(({ cause, kind, row, column }) => h("tr.remark", { key: `${row} ${column} ${cause}`, class: kind },
    h("td"),
    h("td", { colspan: table.columns.length + 1, id: `remark-${row}-${column}` },
      h("b", {}, table.columns.find(({ key }) => key === column)?.heading ?? (kind === "error" ? "Error" : "Notice"), ": "), cause)));
}
