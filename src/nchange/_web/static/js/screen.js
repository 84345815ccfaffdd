// Drawing the page again. Whatever changes something that is shown calls `redraw`.

import { render } from "./dom.js";

let describe = () => [];
let isDrawing = false;
let isDue = false;

export function showPage(page) {
  describe = page;
}

/** It is done at once, so the caller may go on to focus what it has just brought about. */
export function redraw() {
  isDue = true;
  if (isDrawing) return; // Removing an element that has the focus fires events.
  isDrawing = true;
  try {
    while (isDue) {
      isDue = false;
      render(document.getElementById("app"), describe());
    }
  } finally {
    isDrawing = false;
  }
}
