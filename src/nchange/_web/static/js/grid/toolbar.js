// Above the grid: the shifts, as a key and as buttons, and what else acts on the selection.

import { h } from "../dom.js";
import { state } from "../server.js";
import { button, openDialog } from "../widgets.js";
import { canEdit, isAllPinned, markAbsent, setSelected, togglePins } from "./edits.js";
import { focusActive } from "./selection.js";

const WITH_TIMES = 5; // More shifts than this are shown by their codes alone.

export function toolbar() {
  const { shifts } = state.roster;
  const enabled = canEdit();
  const setTo = (text) => () => {
    setSelected(text);
    focusActive();
  };
  return h("div.toolbar", {},
    h("div.palette", { role: "group", "aria-label": "Set the selected cells" },
      shifts.map(({ code, colour, times }) =>
        button([h("b.swatch", { style: `--fill: ${colour}` }, code), shifts.length <= WITH_TIMES && ` ${times}`], setTo(code), { enabled, title: times })),
      button("Day off", setTo(""), { enabled, title: "Delete" })),
    h("div.actions", {},
      button(isAllPinned() ? "Unpin" : "Pin", togglePins, { enabled, class: "pin", title: "Pinned cells stay as they are (Alt+P)" }),
      button("Mark absent", markAbsent, { enabled, title: "Then choose how to cover it (Alt+A)" }),
      button("Keys", () => openDialog("keys"), { class: "quiet" })));
}
