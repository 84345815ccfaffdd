// What the planner must know before going on.

import { h } from "./dom.js";
import { act, state } from "./server.js";
import { button } from "./widgets.js";

export function banners() {
  return h("div.banners", offline(), changedOnDisk(), draftError(), lostCodes(), recovered());
}

function offline() {
  const advice = "give the same command again, and use the address that it prints";
  return !state.isOnline && warning(`nchange has stopped. Your work is kept: ${advice}.`);
}

function changedOnDisk() {
  const names = state.work.changedOnDisk;
  const changed = `${names.join(" and ")} ${names.length > 1 ? "have" : "has"} changed on disk`;
  const reload = button("Read it again", () => act("reload"));
  return (
    names.length > 0 && warning(`${changed}. If you save, your work will go beside it.`, reload)
  );
}

function draftError() {
  const cause = state.work.draftError;
  return cause && warning(`Unsaved work would not outlive a crash: ${cause}.`);
}

function lostCodes() {
  const codes = state.roster.lostCodes?.join(", ");
  return codes && warning(`The ward no longer knows ${codes}, so the roster leaves that out.`);
}

function recovered() {
  if (!state.work.isRecovered || !state.work.isUnsaved) return null;
  const discard = button("Discard it", () => act("undo"));
  return h("p.banner", h("span", "Your unsaved work from last time is back."), discard);
}

function warning(text, action) {
  return h("p.banner.warning", { key: text, role: "alert" }, h("span", text), action);
}
