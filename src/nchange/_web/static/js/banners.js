// What the planner must know before going on.

import { h } from "./dom.js";
import { act, state } from "./server.js";
import { button } from "./widgets.js";

export function banners() {
  const { work, roster, isOnline } = state;
  const changed = work.changedOnDisk.join(" and ");
  return h("div.banners", {},
    !isOnline && warning("nchange has stopped. Your work is kept: give the same command again, and use the address that it prints."),
    changed && warning(`${changed} has changed on disk. If you save, your work will go beside it.`, button("Read it again", () => act("reload"))),
    work.draftError && warning(`Unsaved work would not outlive a crash: ${work.draftError}.`),
    roster.lostCodes?.length > 0 && warning(`The roster has ${roster.lostCodes.join(", ")}, which the ward no longer knows; that is left out.`),
    work.isRecovered && work.isUnsaved && h("p.banner", {}, h("span", {}, "Your unsaved work from last time is back."), button("Discard it", () => act("undo"))));
}

function warning(text, action) {
  return h("p.banner.warning", { key: text, role: "alert" }, h("span", {}, text), action);
}
