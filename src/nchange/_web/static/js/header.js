// The top of the page: the files, the two views, and what acts on the work as a whole.

import { h } from "./dom.js";
import { fileMenu, handOutMenu } from "./files.js";
import { showTable, view } from "./navigation.js";
import { openOptions } from "./options.js";
import { act, state } from "./server.js";
import { button } from "./widgets.js";

export const isSearching = () => Boolean(state.search) && state.search.phase !== "ended";

export function header() {
  const { work, roster, ward } = state;
  const canSearch = !roster.error && !isSearching();
  const hasError = ward.remarks.some(({ kind }) => kind === "error");
  const standing = work.isUnsaved ? "Not saved yet" : work.isTemplate ? "The template" : "Saved";
  return h("header.top", {},
    h("img", { src: "static/images/icon.svg", alt: "nchange", width: 28, height: 28 }),
    h("div.files", { title: work.folder },
      h("strong", {}, work.ward, work.roster && work.roster !== work.ward && ` · ${work.roster}`),
      h("small", { class: work.isUnsaved ? "unsaved" : "" }, standing)),
    h("nav.switch", { "aria-label": "View" },
      button("Roster", () => showTable(null), { "aria-current": !view.table }),
      button(["Ward", hasError && h("b.badge", { "aria-label": "has an error" }, "!")],
        () => showTable(view.lastTable), { "aria-current": Boolean(view.table) })),
    h("div.actions", {},
      button("Undo", () => act("undo"), { enabled: Boolean(work.undo), title: work.undo && `Undo ${work.undo} (Ctrl+Z)` }),
      button("Redo", () => act("redo"), { enabled: Boolean(work.redo), title: work.redo && `Redo ${work.redo} (Ctrl+Y)` })),
    h("div.actions", {},
      fileMenu(),
      button("Save", () => act("save"), { title: "Ctrl+S" }),
      handOutMenu(),
      button("Next period", () => act("next_period"), { enabled: canSearch && !roster.isBlank, title: "Save, and follow on from this roster" })),
    h("div.actions", {},
      button("Options", openOptions),
      button("Trade-off", () => act("tradeoff"), { enabled: canSearch, title: "What each limit on changes would cost" }),
      button("Plan", () => act("plan"), { enabled: canSearch, class: "primary", title: "Plan all that is not pinned (Ctrl+Enter)" })));
}

/** The period, and the verdict on the roster. */
export function verdict() {
  const { roster } = state;
  const [, penalty, details] = roster.summary?.match(/^(Penalty \S+)(.*)/) ?? [];
  const isGood = roster.valid && !roster.error;
  return h("div.verdict", {},
    h("h1", {}, roster.title ?? "No verdict"),
    h("p", { role: "status" },
      h("span.pill", { class: isGood ? "good" : "bad" }, roster.error ? "The ward has an error" : roster.verdict), " ",
      penalty && [h("strong", {}, penalty), details]));
}
