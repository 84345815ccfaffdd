// What each limit on changes costs, and picking one.

import { h } from "../dom.js";
import { act, state } from "../server.js";
import { button } from "../widgets.js";
import { tradeoffChart } from "./charts.js";

const HEADINGS = ["Limit", "Penalty", "Changes in all"];

export function tradeoff({ results, isStale }) {
  const isUnproved = results.some(({ status }) => !["optimal", "infeasible"].includes(status));
  const headings = HEADINGS.map((heading) => h("th", { scope: "col" }, heading));
  return [
    tradeoffChart(results, state.work.settings.max_changes, choose),
    isStale && h("p.soft", "The ward has been edited since, so these are out of date."),
    isUnproved && h("p.soft", "Not all are proved best. More time, under Options, may help."),
    h("table.plain.figures", [
      h("tr", headings, h("td")),
      results.map((result) => resultRow(result, isStale)),
    ]),
  ];
}

function resultRow(result, isStale) {
  const { limit, penalty, changes, status } = result;
  const heading = h("th", { scope: "row" }, limit);
  if (penalty === null) {
    const why = status === "infeasible" ? "no roster exists" : "none found in the time";
    return h("tr", heading, h("td.soft", { colspan: HEADINGS.length }, why));
  }
  const isChosen = limit === state.work.settings.max_changes;
  const use = button(isChosen ? "✓ Use" : "Use", () => choose(result), {
    enabled: !isStale,
    "aria-label": `Use the limit of ${limit}`,
    "aria-pressed": isChosen,
  });
  return h("tr", heading, h("td", penalty), h("td", changes), h("td", use));
}

function choose({ limit }) {
  return act("choose", { limit });
}
