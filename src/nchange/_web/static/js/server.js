// Talking to the server, which holds the work. `state` has the views that it last sent.

import { redraw } from "./screen.js";
import { say, warn } from "./toast.js";

/** Each view is as the module of its name in `views/` makes it. */
export const state = {
  version: -1,
  work: null,
  ward: null,
  roster: null,
  search: null,
  isOnline: true,
};

let events = null;
let waiting = []; // For each action that is not shown yet, its version and whom to tell.
let underWay = null; // The last action sent, until it is answered. The next must follow it.

/** A hidden tab lets go, since a browser allows only six connections to one server. */
export function connect() {
  events?.close();
  if (document.hidden && state.work) return;
  events = new EventSource("events");
  events.onmessage = ({ data }) => hear({ ...JSON.parse(data), isOnline: true });
  events.onerror = () => hear({ isOnline: false });
}

function hear(news) {
  Object.assign(state, news);
  for (const { version, resolve } of waiting) if (isShown(version)) resolve();
  waiting = waiting.filter(({ version }) => !isShown(version));
  redraw();
}

/** Send an action, after those before it. It gives the server's reply, or throws its error. */
export function send(name, args = {}) {
  const post = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(args),
  };
  const ask = async () => (await request(`actions/${name}`, post)).json();
  const reply = underWay ? underWay.then(ask) : ask(); // At once, so the server works as we draw.
  const answered = reply.catch(() => {});
  underWay = answered;
  answered.then(() => {
    if (underWay === answered) underWay = null;
  });
  return reply;
}

/** Send an action, and wait until the page shows it. It gives the reply, or null if refused. */
export async function act(name, args) {
  const sent = send(name, args);
  say(null);
  try {
    const reply = await sent;
    const { version } = reply;
    if (!isShown(version)) await new Promise((resolve) => waiting.push({ version, resolve }));
    if (typeof reply.answer === "string") say(reply.answer);
    return reply;
  } catch (error) {
    warn(error.message);
    return null;
  }
}

export async function request(url, options) {
  const response = await fetch(url, options).catch(() => null);
  if (!response || response.status === 403) {
    throw new Error("nchange is not running, so that was not done");
  }
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function isShown(version) {
  return state.version >= version || !state.isOnline;
}
