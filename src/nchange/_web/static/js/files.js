// Opening files, and handing the roster out.

import { h } from "./dom.js";
import { act, request, state } from "./server.js";
import { warn } from "./toast.js";
import { button, menu } from "./widgets.js";

const PICKERS = { open_ward: "Ward file", open_roster: "Roster file", open_previous: "Previous roster file" };

export function fileMenu() {
  const hasWard = { enabled: !state.roster.error };
  return menu("File",
    button("Open a ward…", () => pick("open_ward"), { title: "A workbook, benchmark text, or all the CSV files of a folder" }),
    button("Open a roster…", () => pick("open_roster")),
    button("Open the previous roster…", () => pick("open_previous"), hasWard),
    state.work.previousDays > 0 && button("Forget the previous roster", () => act("open_previous", { files: [] })),
    button("Start from the template", () => mayLeave() && act("new_ward")));
}

export function handOutMenu() {
  const enabled = !state.roster.error;
  return menu("Hand out",
    button("Print…", openPrintable, { enabled }),
    button("Download the workbook", () => download("workbook"), { enabled }),
    button("Download the printable page", () => download("page"), { enabled }),
    button("Download the calendars, one each", () => download("calendars"), { enabled }),
    button("Download everyone’s shifts as .ics", () => download("calendar"), { enabled }),
    button("Download as CSV", () => download("csv"), { enabled }),
    button("Download the ward’s tables", () => download("ward")));
}

export function filePickers() {
  return Object.entries(PICKERS).map(([action, label]) =>
    h("input", { type: "file", hidden: true, id: action, "aria-label": label, multiple: action === "open_ward", onchange: upload }));
}

export function pick(action) {
  if (action === "open_previous" || mayLeave()) document.getElementById(action).click();
}

export function openPrintable() {
  open("print", "_blank", "noopener");
}

function mayLeave() {
  return !state.work.isUnsaved || confirm("Some work is not saved. Go on? Undo will bring it back.");
}

async function upload({ target }) {
  const chosen = [...target.files];
  try {
    const files = await Promise.all(chosen.map(async (file) => ({ name: file.name, data: await base64(file) })));
    if (files.length) await act(target.id, { files });
  } catch {
    warn("the browser could not read that file; is it far too large?");
  }
  target.value = "";
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: reject });
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.readAsDataURL(file);
  });
}

/** It is fetched first, so that a refusal shows in the page and not as a failed download. */
async function download(kind) {
  try {
    const response = await request(`downloads/${kind}`);
    const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    warn(error.message);
  }
}
