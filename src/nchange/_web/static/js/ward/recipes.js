// "I want…": ready rows for common needs.

import { h, remembered } from "../dom.js";
import { errorInTables, goTo } from "../navigation.js";
import { redraw } from "../screen.js";
import { act, state } from "../server.js";
import { say } from "../toast.js";
import { button, closeDialog, dialog } from "../widgets.js";

let sought = "";

export function recipesDialog() {
  return remembered("recipes", [sought], describeDialog);
}

function describeDialog() {
  const fitting = state.ward.recipes.filter(({ need }) => need.toLowerCase().includes(sought));
  const filter = h("input", {
    type: "search",
    autofocus: true,
    placeholder: "Nights, weekends, hours…",
    "aria-label": "Find a need",
    oninput: ({ target }) => {
      sought = target.value.toLowerCase();
      redraw();
    },
  });
  return dialog("recipes", "I want…", filter, h("div.recipes", fitting.map(recipe)));
}

function recipe({ need, tables }) {
  const where = h("small.tag", [...new Set(tables)].join(", "));
  return button([h("span", need), where], () => add(need), { key: need });
}

async function add(need) {
  closeDialog("recipes");
  const reply = await act("add_recipe", { need });
  if (!reply) return;
  goTo(errorInTables() ?? reply.answer);
  say("Added. Put in your own names, codes and numbers.");
}
