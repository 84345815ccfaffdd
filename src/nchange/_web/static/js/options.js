// The options of the command, as a form.

import { h } from "./dom.js";
import { send, state } from "./server.js";
import { closeDialog, dialog, openDialog } from "./widgets.js";
import { counted, sentence } from "./words.js";

const DAYS_OFF = {
  carry: "is passed over: E - L is one change",
  reset: "wipes the slate: E - L is no change",
  count: "is a shift like any other: two changes",
};

const numberOr = (blank) => (text) => (text === "" ? blank : Number(text));
const textOrNull = (text) => text.trim() || null;

/** For each of the server's settings, how to read the text of its field. */
const READERS = {
  max_changes: numberOr(null),
  days_off: String,
  change_cost: numberOr(0),
  from_day: numberOr(0),
  move_cost: numberOr(0),
  time_limit: numberOr(null),
  until: textOrNull,
  off: (text) =>
    text
      .split(",")
      .map((code) => code.trim())
      .filter(Boolean),
  layout: textOrNull,
  sheet: textOrNull,
  encoding: textOrNull,
};

export function openOptions() {
  const form = document.querySelector("#options form");
  for (const name in READERS) form.elements[name].value = state.work.settings[name] ?? "";
  form.querySelector(".problem").textContent = "";
  openDialog("options");
}

export function optionsDialog() {
  const footer = h("footer", [
    h("p.problem", { "aria-live": "assertive" }),
    h("button.primary", "Apply"),
  ]);
  const form = h("form", { onsubmit: apply }, [
    changeFields(),
    planningFields(),
    fileFields(),
    footer,
  ]);
  return dialog("options", "Options", form);
}

function changeFields() {
  return group("Changes of shift", [
    field("Most changes for anyone", number("max_changes", { placeholder: "No limit", step: 1 })),
    field("Cost of each change", number("change_cost")),
    field("A day off", choice("days_off", Object.entries(DAYS_OFF))),
  ]);
}

function planningFields() {
  const { days = [{}], repetition } = state.roster;
  const firstDays = days.map(({ name }, day) => [day, day ? name : "Keep none"]);
  const until = h("input", { name: "until", type: "date" });
  return group("Planning", [
    field("Keep the days before", choice("from_day", firstDays)),
    field("Cost of each moved cell", number("move_cost")),
    field("Time limit, in seconds", number("time_limit", { placeholder: "Automatic" })),
    field("Hand out the repeats until", until, { hidden: !repetition }),
  ]);
}

function fileFields() {
  const layouts = [["", "Automatic"], ...Object.entries(state.work.layouts)];
  return group("Reading a roster’s file", [
    field("Other codes for a day off", h("input", { name: "off", placeholder: "As AL, X" })),
    field("Layout", choice("layout", layouts)),
    field("Sheet", h("input", { name: "sheet", placeholder: "Automatic" })),
    field("Encoding", h("input", { name: "encoding", placeholder: "Automatic" })),
  ]);
}

/** The options that bear on the verdict, in a few words each. */
export function optionsInForce() {
  const { settings, previousDays } = state.work;
  const { days, fromDay, repetition } = state.roster;
  return [
    repetition,
    settings.max_changes !== null && `At most ${counted(settings.max_changes, "change")} each`,
    settings.change_cost > 0 && `A change costs ${settings.change_cost}`,
    settings.days_off !== "carry" && `A day off ${DAYS_OFF[settings.days_off]}`,
    settings.move_cost > 0 && `A moved cell costs ${settings.move_cost}`,
    fromDay > 0 && `The days before ${days[fromDay].name} are kept`,
    previousDays > 0 && `Follows on from a previous roster of ${counted(previousDays, "day")}`,
  ].filter(Boolean);
}

async function apply(event) {
  event.preventDefault();
  const form = event.target;
  const options = {};
  for (const name in READERS) options[name] = READERS[name](form.elements[name].value);
  try {
    await send("set_options", options);
    closeDialog("options");
  } catch (error) {
    form.querySelector(".problem").textContent = sentence(error.message);
  }
}

function group(title, fields) {
  return h("fieldset", h("legend", title), fields);
}

function field(label, control, props = {}) {
  return h("label", props, h("span", label), control);
}

function number(name, props) {
  return h("input", { name, type: "number", min: 0, step: "any", ...props });
}

/** Each pair is a value and its text. */
function choice(name, pairs) {
  const options = pairs.map(([value, text]) => h("option", { value }, text));
  return h("select", { name }, options);
}
