// "I want…": ready rows for common needs.

import { h } from "../dom.js";
import { goTo } from "../navigation.js";
import { redraw } from "../screen.js";
import { act, state } from "../server.js";
import { say } from "../toast.js";
import { button, closeDialog, dialog } from "../widgets.js";

let sought = "";

export function recipesDialog() {
  const fitting = state.ward.recipes.filter(({ need }) => need.toLowerCase().includes(sought.toLowerCase()));
  const oninput = ({ target }) => {
    sought = target.value;
    redraw();
  };
  return dialog("recipes", "I want…",
    h("input", { type: "search", autofocus: true, placeholder: "Nights, weekends, hours…", "aria-label": "Find a need", oninput }),
    h("div.recipes", {}, fitting.map(({ need, tables }) =>
      button([h("span", {}, need), h("small.tag", {}, [...new Set(tables)].join(", "))], () => add(need), { key: need }))));
}

async function add(need) {
  closeDialog("recipes");
  const reply = await act("add_recipe", { need });
  if (!reply) return;
  goTo(state.ward.remarks.find(({ kind, table }) => kind === "error" && table) ?? reply.answer);
  say("Added. Put in your own names, codes and numbers.");
}
