// The search: its progress, and then its outcome, its conflicts or its trade-off.

import { h } from "../dom.js";
import { placeLink } from "../navigation.js";
import { act, state } from "../server.js";
import { button, longList, prose } from "../widgets.js";
import { sentence } from "../words.js";
import { traceChart } from "./charts.js";
import { tradeoff } from "./tradeoff.js";

const PHASES = {
  loading: "Loading the search…",
  compiling: "Compiling the kernels…",
  searching: "Searching…",
  stopping: "Stopping…",
};

export function search() {
  const run = state.search;
  if (!run) return null;
  const hasEnded = run.phase === "ended";
  const [title, content] = hasEnded ? outcome(run) : [PHASES[run.phase], progress(run)];
  const heading = h("h2", { "aria-live": "polite" }, title);
  return h("section.card.urgent", { key: "search", "aria-label": "Search" }, [
    h("header", heading, hasEnded ? closeButton() : stopButton()),
    content,
  ]);
}

// These two share a key, so the focus stays where it is when the search ends.
function stopButton() {
  return button("Stop", () => act("stop"), { key: "end", title: "Stop, and keep the best so far" });
}

function closeButton() {
  const props = { key: "end", class: "close", "aria-label": "Close the outcome" };
  return button("×", () => act("dismiss"), props);
}

function progress({ phase, trace, measure }) {
  const patience = "This is done once, and may take a minute or two. You can go on editing.";
  return [
    h("div.busy", { role: "progressbar", "aria-label": PHASES[phase] }),
    phase === "compiling" && h("p.soft", patience),
    trace.length > 0 && [figures(measure, trace.at(-1)), traceChart(trace)],
  ];
}

/** A title, and what goes under it. */
function outcome(run) {
  const result = run.results.at(-1);
  if (run.failure) return ["The search failed", h("p.problem", sentence(run.failure))];
  const hasRoster = run.results.some(({ penalty }) => penalty !== null);
  if (run.compares && hasRoster) return ["Changes against penalty", tradeoff(run)];
  if (run.conflicts.length) return ["No roster meets every rule", conflicts(run)];
  if (!result) return ["Stopped before it began", null];
  const notices = longList("Notices of the search", result.notices, sentence);
  if (result.penalty === null) {
    const advice = result.interrupted
      ? "It was stopped before it found one."
      : "None was ruled out either. Allow more time, under Options.";
    return ["No roster was found", [h("p", advice), notices]];
  }
  const unproved = result.interrupted ? "Stopped, with the best so far" : "The best found";
  const title = result.status === "optimal" ? "Proved optimal" : unproved;
  return [title, [figures(run.measure, result), notices]];
}

function figures(measure, { objective, bound, seconds }) {
  const figure = (name, value, title) => h("div", { title }, h("dt", name), h("dd", value ?? "–"));
  return h("dl.totals.large", [
    figure(measure, objective),
    figure("Bound", bound, "No roster can do better than this"),
    figure("Seconds", seconds.toFixed(seconds < 10 ? 1 : 0)),
  ]);
}

function conflicts(run) {
  const advice = run.isStale
    ? "The ward has been edited since. Plan again to see if that is enough."
    : "These cannot hold together. Loosen one, or unpin it, and plan again.";
  return [h("p.soft", advice), longList("Conflicts", run.conflicts, conflict)];
}

function conflict({ message, causes }, at) {
  const cause = ({ text, place }) => h("div", prose(text), " ", placeLink(place));
  return h("div", [
    h("p", h("b", prose(sentence(message)))),
    longList(`Rows of conflict ${at + 1}`, causes, cause),
  ]);
}
