// The rows of one of the ward's tables, each with the reader's errors and notices under it.

import { h } from "../dom.js";
import { view } from "../navigation.js";
import { act, state } from "../server.js";
import { badge, button } from "../widgets.js";
import { textBox } from "./text-box.js";

/** A heading can be edited where the reader has something to say of it. */
export function headingRow(table, remarks) {
  const own = remarks.filter(({ row }) => row === table.header || row === null);

  function heading(column) {
    const remark = remarkAt(own, column);
    const box =
      remark && textBox(table, table.header, { ...column, choices: [] }, column.heading, remark);
    return h("th", { scope: "col", key: column.heading }, box ?? column.heading);
  }

  return [
    h("tr", { "data-line": table.header }, [
      h("th.number", { scope: "col", "aria-label": "Row" }),
      table.columns.map(heading),
      h("td.end"),
    ]),
    own.map((remark) => remarkRow(table, remark)),
  ];
}

/** With no `texts` it is the blank row at the end, which typing brings into being. */
export function bodyRow(table, number, texts, remarks) {
  const own = remarks.filter(({ row }) => row === number);
  const conflicts = isInConflict(table, number);
  const looks = [number === view.row && "cited", conflicts && "conflict"];

  function cell(column) {
    const text = texts?.[column.key] ?? "";
    const box = textBox(table, number, column, text, remarkAt(own, column), !texts);
    return h("td", { key: column.heading || column.key }, box);
  }

  return [
    h("tr", { key: number, "data-line": number, class: looks }, [
      h("th.number", { scope: "row" }, conflicts && badge("In conflict:"), texts ? number : "+"),
      table.columns.map(cell),
      h("td.end", texts && deleteButton(table, number, texts)),
    ]),
    own.map((remark) => remarkRow(table, remark)),
  ];
}

function deleteButton(table, row, was) {
  async function remove({ target }) {
    const next = target.closest("tr").nextSibling?.querySelector("input");
    if (await act("delete_row", { table: table.name, row, was })) next?.focus();
  }
  const props = { class: "close", "aria-label": `Delete row ${row}`, title: "Delete this row" };
  return button("×", remove, props);
}

function remarkRow(table, { cause, kind, row, column }) {
  const heading = table.columns.find(({ key }) => key === column)?.heading;
  const about = h("b", heading ?? (kind === "error" ? "Error" : "Notice"), ": ");
  return h("tr.remark", { key: `${row} ${column} ${cause}`, class: kind }, [
    h("td"),
    h("td", { colspan: table.columns.length + 1, id: `remark-${row}-${column}` }, about, cause),
  ]);
}

function remarkAt(remarks, column) {
  return remarks.find((remark) => remark.column === column.key);
}

/** Whether the last search named this row among those that cannot hold together. */
function isInConflict(table, number) {
  const causes = state.search?.conflicts.flatMap((conflict) => conflict.causes) ?? [];
  return causes.some(({ place }) => place?.table === table.name && place.row === number);
}
