// Above the grid: the shifts, as a key and as buttons, and what else acts on the selection.

import { h } from "../dom.js";
import { state } from "../server.js";
import { button, openDialog } from "../widgets.js";
import { canEdit, isAllPinned, markAbsent, setSelected, togglePins } from "./edits.js";
import { focusActive } from "./selection.js";

const MOST_SHIFTS_WITH_TIMES = 5; // More than this are shown by their codes alone.

export function toolbar() {
  const enabled = canEdit();
  const pin = button(isAllPinned() ? "Unpin" : "Pin", togglePins, {
    enabled,
    class: "pin",
    title: "Pinned cells stay as they are (Alt+P)",
  });
  const absent = button("Mark absent", markAbsent, {
    enabled,
    title: "Then choose how to cover it (Alt+A)",
  });
  const keys = button("Keys", () => openDialog("keys"), { class: "quiet" });
  return h("div.toolbar", [
    h("div.palette", { role: "group", "aria-label": "Set the selected cells" }, [
      state.roster.shifts.map(shiftButton),
      setter("Day off", "", "Delete"),
    ]),
    h("div.actions", pin, absent, keys),
  ]);
}

function shiftButton({ code, colour, times }) {
  const swatch = h("b.swatch", { style: `--fill: ${colour}` }, code);
  const hasRoom = state.roster.shifts.length <= MOST_SHIFTS_WITH_TIMES;
  return setter([swatch, hasRoom && ` ${times}`], code, times);
}

function setter(label, text, title) {
  function set() {
    setSelected(text);
    focusActive();
  }
  return button(label, set, { enabled: canEdit(), title });
}
