// The whole page. The server holds the work and judges it: these modules show the views that it
// sends (server.js), and send back what the planner does. Any change describes the page anew
// (screen.js), and dom.js makes the DOM match.

import { banners } from "./banners.js";
import { choiceList } from "./choices.js";
import { h, remembered } from "./dom.js";
import { filePickers } from "./files.js";
import { grid } from "./grid/grid.js";
import { focusActive } from "./grid/selection.js";
import { toolbar } from "./grid/toolbar.js";
import { header, verdict } from "./header.js";
import { keysDialog, onShortcut } from "./help.js";
import { errorInTables, goTo, view } from "./navigation.js";
import { optionsDialog } from "./options.js";
import { panel } from "./panel/panel.js";
import { redraw, showPage } from "./screen.js";
import { connect, send, state } from "./server.js";
import { toast } from "./toast.js";
import { recipesDialog } from "./ward/recipes.js";
import { wardTables } from "./ward/tables.js";

let hasBegun = false;

function page() {
  if (!state.work) {
    return [h("p.loading", state.isOnline ? "Reading the ward…" : "nchange is not running.")];
  }
  if (!hasBegun) setTimeout(begin);
  hasBegun = true;
  document.title = `${state.work.isUnsaved ? "• " : ""}${state.work.ward} – nchange`;
  return [
    header(),
    banners(),
    h("main", verdict(), h("div.sheet", { key: view.table ? "ward" : "roster" }, sheet())),
    panel(),
    remembered("options", [state.roster.days, state.roster.repetition], optionsDialog),
    recipesDialog(),
    remembered("keys", [], keysDialog),
    filePickers(),
    toast(),
    choiceList(),
  ];
}

function sheet() {
  if (view.table) return wardTables();
  if (!state.roster.error) return [toolbar(), grid()];
  return h("p.loading", "The roster is kept, and comes back once the error is mended.");
}

/** Once the page is first drawn: go to any error, and have the search made ready. */
function begin() {
  const error = errorInTables();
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
