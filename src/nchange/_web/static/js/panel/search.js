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
  const [title, content] = run.phase === "ended" ? outcome(run) : [PHASES[run.phase], progress(run)];
  return h("section.card.urgent", { key: "search", "aria-label": "Search" },
    h("header", {},
      h("h2", { "aria-live": "polite" }, title),
      run.phase === "ended"
        ? button("×", () => act("dismiss"), { key: "end", class: "close", "aria-label": "Close the outcome" })
        : button("Stop", () => act("stop"), { key: "end", title: "Stop, and keep the best so far" })),
    content);
}

function progress({ phase, trace, measure }) {
  const [seconds, objective, bound] = trace.at(-1) ?? [];
  return [
    h("div.busy", { role: "progressbar", "aria-label": PHASES[phase] }),
    phase === "compiling" && h("p.soft", {}, "This is done once, and may take a minute or two. You can go on editing."),
    trace.length > 0 && [figures(measure, objective, bound, seconds), traceChart(trace)],
  ];
}

function outcome(run) {
  const result = run.results.at(-1);
  if (run.failure) return ["The search failed", h("p.problem", {}, sentence(run.failure))];
  if (run.compares && run.results.some(({ penalty }) => penalty !== null)) return ["Changes against penalty", tradeoff(run)];
  if (run.conflicts.length) return ["No roster meets every rule", conflicts(run)];
  if (!result) return ["Stopped before it began", null];
  const notices = longList("Notices of the search", result.notices, sentence);
  if (result.penalty === null) {
    const advice = result.interrupted ? "It was stopped before it found one." : "None was ruled out either. Allow more time, under Options.";
    return ["No roster was found", [h("p", {}, advice), notices]];
  }
  const title = result.status === "optimal" ? "Proved optimal" : result.interrupted ? "Stopped, with the best so far" : "The best found";
  return [title, [figures(run.measure, result.objective, result.bound, result.seconds), notices]];
}

function figures(measure, objective, bound, seconds) {
  const shown = { [measure]: objective, Bound: bound, Seconds: seconds.toFixed(seconds < 10 ? 1 : 0) };
  return h("dl.totals.large", {}, Object.entries(shown).map(([name, value]) =>
    h("div", { title: name === "Bound" && "No roster can do better than this" }, h("dt", {}, name), h("dd", {}, value ?? "–"))));
}

function conflicts(run) {
  return [
    h("p.soft", {}, run.isStale ? "The ward has been edited since. Plan again to see if that is enough." : "These cannot hold together. Loosen one, or unpin it, and plan again."),
    longList("Conflicts", run.conflicts, ({ message, causes }, at) => h("div", {},
      h("p", {}, h("b", {}, prose(sentence(message)))),
      longList(`Rows of conflict ${at + 1}`, causes, ({ text, place }) => h("div", {}, prose(text), " ", placeLink(place))))),
  ];
}
