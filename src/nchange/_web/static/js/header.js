// The top of the page: the files, the two views, and what acts on the work as a whole.

import { h } from "./dom.js";
import { fileMenu, handOutMenu } from "./files.js";
import { showTable, view } from "./navigation.js";
import { openOptions } from "./options.js";
import { act, state } from "./server.js";
import { badge, button } from "./widgets.js";

export function header() {
  const { roster, search } = state;
  const canSearch = !roster.error && (!search || search.phase === "ended");
  const nextPeriod = button("Next period", () => act("next_period"), {
    enabled: canSearch && !roster.isBlank,
    title: "Save, and follow on from this roster",
  });
  const tradeoff = button("Trade-off", () => act("tradeoff"), {
    enabled: canSearch,
    title: "What each limit on changes would cost",
  });
  const plan = button("Plan", () => act("plan"), {
    enabled: canSearch,
    class: "primary",
    title: "Plan all that is not pinned (Ctrl+Enter)",
  });
  const save = button("Save", () => act("save"), { title: "Ctrl+S" });
  return h("header.top", [
    h("img", { src: "static/images/icon.svg", alt: "nchange", width: 28, height: 28 }),
    fileNames(),
    viewSwitch(),
    h("div.actions", historyButton("Undo", "Ctrl+Z"), historyButton("Redo", "Ctrl+Y")),
    h("div.actions", fileMenu(), save, handOutMenu(), nextPeriod),
    h("div.actions", button("Options", openOptions), tradeoff, plan),
  ]);
}

/** The period, and the verdict on the roster. */
export function verdict() {
  const { title, summary } = state.roster;
  const [, penalty, details] = summary?.match(/^(Penalty \S+)(.*)/) ?? [];
  return h("div.verdict", [
    h("h1", title ?? "No verdict"),
    h("p", { role: "status" }, pill(), " ", penalty && [h("strong", penalty), details]),
  ]);
}

function pill() {
  const { error, isBlank, valid, verdict: words } = state.roster;
  if (error) return h("span.pill.bad", "The ward has an error");
  if (isBlank) return h("span.pill", "No shifts yet");
  return h(valid ? "span.pill.good" : "span.pill.bad", words);
}

function fileNames() {
  const { ward, roster, folder, isUnsaved, isTemplate } = state.work;
  const saved = h("small", isTemplate ? "The template" : "Saved");
  return h("div.files", { title: folder }, [
    h("strong", ward, roster && roster !== ward && ` · ${roster}`),
    isUnsaved ? h("small.unsaved", "Not saved yet") : saved,
  ]);
}

function viewSwitch() {
  const hasError = state.ward.remarks.some(({ kind }) => kind === "error");
  const ward = ["Ward", hasError && badge("has an error")];
  return h("nav.switch", { "aria-label": "View" }, [
    button("Roster", () => showTable(null), { "aria-current": !view.table }),
    button(ward, () => showTable(view.lastTable), { "aria-current": Boolean(view.table) }),
  ]);
}

function historyButton(label, keys) {
  const action = label.toLowerCase();
  const step = state.work[action];
  const props = { enabled: Boolean(step), title: step && `${label} ${step} (${keys})` };
  return button(label, () => act(action), props);
}
