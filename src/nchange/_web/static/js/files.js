// Opening files, and handing the roster out.

import { h } from "./dom.js";
import { act, request, state } from "./server.js";
import { warn } from "./toast.js";
import { button, menu } from "./widgets.js";

/** The actions that take files, and the name of the hidden input for each. */
const PICKERS = {
  open_ward: "Ward file",
  open_roster: "Roster file",
  open_previous: "Previous roster file",
};

const DOWNLOADS = {
  workbook: "Download the workbook",
  page: "Download the printable page",
  calendars: "Download the calendars, one each",
  calendar: "Download everyone’s shifts as .ics",
  csv: "Download as CSV",
};

const MILLISECONDS_TO_SAVE_A_DOWNLOAD = 60_000;

export function fileMenu() {
  const hasWard = { enabled: !state.roster.error };
  return menu("File", [
    button("Open a ward…", () => pick("open_ward"), {
      title: "A workbook, benchmark text, or all the CSV files of a folder",
    }),
    button("Open a roster…", () => pick("open_roster")),
    button("Open the previous roster…", () => pick("open_previous"), hasWard),
    state.work.previousDays > 0 &&
      button("Forget the previous roster", () => act("open_previous", { files: [] })),
    button("Start from the template", () => mayLeave() && act("new_ward")),
  ]);
}

export function handOutMenu() {
  const enabled = !state.roster.error;
  return menu("Hand out", [
    button("Print…", openPrintable, { enabled }),
    Object.entries(DOWNLOADS).map(([kind, label]) =>
      button(label, () => download(kind), { enabled }),
    ),
    button("Download the ward’s tables", () => download("ward")),
  ]);
}

export function filePickers() {
  return Object.entries(PICKERS).map(([action, label]) =>
    h("input", {
      type: "file",
      hidden: true,
      id: action,
      "aria-label": label,
      multiple: action === "open_ward",
      onchange: upload,
    }),
  );
}

export function pick(action) {
  if (action === "open_previous" || mayLeave()) document.getElementById(action).click();
}

export function openPrintable() {
  open("print", "_blank", "noopener");
}

function mayLeave() {
  return (
    !state.work.isUnsaved || confirm("Some work is not saved. Go on? Undo will bring it back.")
  );
}

async function upload({ target }) {
  const chosen = [...target.files];
  try {
    const files = await Promise.all(chosen.map(encoded));
    if (files.length) await act(target.id, { files });
  } catch {
    warn("the browser could not read that file; is it far too large?");
  }
  target.value = "";
}

/** A file's name, and its data in base 64. */
function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: reject });
    reader.onload = () =>
      resolve({ name: file.name, data: reader.result.split("base64,")[1] ?? "" });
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
    setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE_A_DOWNLOAD);
  } catch (error) {
    warn(error.message);
  }
}
