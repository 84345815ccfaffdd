// The whole page.

import { banners } from "./banners.js";
import { choiceList } from "./choices.js";
import { h } from "./dom.js";
import { filePickers } from "./files.js";
import { grid } from "./grid/grid.js";
import { focusActive } from "./grid/selection.js";
import { toolbar } from "./grid/toolbar.js";
import { header, verdict } from "./header.js";
import { keysDialog, onShortcut } from "./help.js";
import { goTo, view } from "./navigation.js";
import { optionsDialog } from "./options.js";
import { panel } from "./panel/panel.js";
import { redraw, showPage } from "./screen.js";
import { connect, send, state } from "./server.js";
import { toast } from "./toast.js";
import { recipesDialog } from "./ward/recipes.js";
import { wardTables } from "./ward/tables.js";

let hasBegun = false;

function page() {
  if (!state.work) return [h("p.loading", {}, state.isOnline ? "Reading the ward…" : "nchange is not running.")];
  if (!hasBegun) setTimeout(begin);
  hasBegun = true;
  document.title = `${state.work.isUnsaved ? "• " : ""}${state.work.ward} – nchange`;
  const roster = state.roster.error ? h("p.loading", {}, "The roster is kept, and comes back once the error is mended.") : [toolbar(), grid()];
  return [
    header(),
    banners(),
    h("main", {}, verdict(), h("div.sheet", { key: view.table ? "ward" : "roster" }, view.table ? wardTables() : roster)),
    panel(),
    optionsDialog(),
    recipesDialog(),
    keysDialog(),
    filePickers(),
    toast(),
    choiceList(),
  ];
}

/** Once the page is first drawn: go to any error, and have the search made ready. */
function begin() {
  const error = state.ward.remarks.find(({ kind, table }) => kind === "error" && table);
  if (error) goTo(error);
  else if (document.activeElement === document.body) focusActive();
  send("warm_up").catch(() => {});
}

showPage(page);
addEventListener("keydown", onShortcut);
addEventListener("resize", redraw);
document.addEventListener("visibilitychange", connect);
connect();
redraw();
