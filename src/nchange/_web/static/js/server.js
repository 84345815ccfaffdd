// Talking to the server, which holds the work. `state` has the views that it last sent.

import { redraw } from "./screen.js";
import { say, warn } from "./toast.js";

export const state = { version: -1, work: null, ward: null, roster: null, search: null, isOnline: true };

let events = null;
let waiting = [];
let queue = Promise.resolve();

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
  waiting = waiting.filter((isOver) => !isOver());
  redraw();
}

/** Send an action, after those before it. It gives the server's reply, or throws its error. */
export function send(name, args = {}) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(args) };
  const reply = queue.then(async () => (await request(`actions/${name}`, post)).json());
  queue = reply.catch(() => {});
  return reply;
}

/** Send an action, and wait until the page shows it. It gives the reply, or null if it was refused. */
export async function act(name, args) {
  say(null);
  try {
    const reply = await send(name, args);
    await shown(reply.version);
    if (typeof reply.answer === "string") say(reply.answer);
    return reply;
  } catch (error) {
    warn(error.message);
    return null;
  }
}

export async function request(url, options) {
  const response = await fetch(url, options).catch(() => null);
  if (!response || response.status === 403) throw new Error("nchange is not running, so that was not done");
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function shown(version) {
  return new Promise((resolve) => {
    const isOver = () => (state.version >= version || !state.isOnline) && (resolve(), true);
    if (!isOver()) waiting.push(isOver);
  });
}
