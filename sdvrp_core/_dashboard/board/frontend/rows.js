/* The trucks' rows and the tray. A row is drawn again only if its truck's day has changed. */

import { clock, during, make, part, tinted } from "./dom.js";

/** @type {Record<string, string>} */
const STEPS = {
  load: "Loading at",
  drive_loaded: "Driving loaded to",
  unload: "Unloading at",
  drive_empty: "Driving empty to",
  bay: "Queueing for a bay at",
  delay: "Running late on the way to",
  hours: "Waiting for opening at",
  gap: "Waiting between loads at",
  wait: "Waiting at",
  break: "Break, bound for",
  task: "Task:",
};

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/** @param {Board} board */
export function drawRows(board) {
  const rows = part(board, "rows");
  board.data.trucks.forEach((truck, index) => {
    const [old, text] = [rows.children[index], JSON.stringify(truck)];
    if (old && drawnFrom.get(old) === text) return;
    const row = truckRow(truck);
    drawnFrom.set(row, text);
    if (old) old.replaceWith(row);
    else rows.append(row);
  });
  while (rows.children.length > board.data.trucks.length) rows.lastElementChild?.remove();
}

/** Show the trucks that match any of the search's words. @param {Board} board */
export function filterRows(board) {
  const search = /** @type {HTMLInputElement} */ (part(board, "search")).value.toLowerCase();
  const words = search.split(",").flatMap((word) => word.trim() || []);
  const rows = part(board, "rows").children;
  board.data.trucks.forEach((truck, index) => {
    const trips = truck.trips.flatMap((trip) => [trip.customer, trip.order]);
    const state = truck.trips.length ? "" : "idle";
    const faulty = truck.trips.some((trip) => trip.faults.length) ? "rule" : "";
    const text = [truck.name, truck.facts, state, faulty, ...trips].join("\n").toLowerCase();
    const row = /** @type {HTMLElement} */ (rows[index]);
    row.hidden = words.length > 0 && !words.some((word) => text.includes(word));
  });
}

/** @param {Board} board */
export function drawTray(board) {
  const { tray } = board.data;
  const loads = tray.map((load) => {
    const node = tinted(
      make("div", "waiting movable", card(load, `Unserved: order ${load.order}`)),
      load,
    );
    node.dataset.order = load.order;
    return node;
  });
  part(board, "loads").replaceChildren(...loads);
  part(board, "tray").classList.toggle("empty", !tray.length);
  part(board, "tray-count").textContent = String(tray.length);
}

/** @param {Truck} truck */
function truckRow(truck) {
  const lane = make("div", "lane", during(make("div", "shift"), ...truck.hours));
  for (const [kind, from, to, place] of truck.steps) {
    const step = during(make("div", `step ${kind}`), from, to);
    step.title = `${clock(from)}–${clock(to)} ${STEPS[kind]} ${place}`;
    lane.append(step);
  }
  truck.trips.forEach((trip, index) => {
    lane.append(...windowLine(trip, index), tripCard(truck, trip, index + 1));
  });
  if (truck.breakdown) {
    const { at, lost, text } = truck.breakdown;
    const words = `Broken down${at === null ? "" : ` at ${clock(at)}`}`;
    const mark = make("div", "breakdown", make("b", "", words), lost && ` · ${lost} not delivered`);
    mark.title = text;
    // A load that it still delivers stays in view.
    const unloaded = truck.steps.findLast(([kind]) => kind === "unload")?.[2] ?? 0;
    lane.append(during(mark, Math.max(at ?? 0, unloaded), 9999));
  }
  const row = make("div", "row", truckHead(truck), lane);
  row.dataset.truck = truck.name;
  row.classList.toggle("idle", !truck.trips.length && !truck.breakdown && !truck.late);
  row.classList.toggle("closed", truck.closed);
  row.classList.toggle("faulty", truck.faults.length > 0);
  return row;
}

/** @param {Truck} truck */
function truckHead(truck) {
  const mark = truck.breakdown ? "Broken down" : truck.late;
  const below = mark ? make("small", truck.breakdown ? "bad" : "warn", mark) : null;
  const name = make(
    "button",
    "truck-name",
    make("b", "", truck.name),
    below ?? make("small", "", truck.facts),
  );
  name.tabIndex = -1;
  name.title = `${truck.name}: ${truck.facts}. ${truck.work}`;
  return make("div", "head", name, !truck.breakdown && pinButton(truck.name, truck.pinned));
}

/** @param {Truck} truck @param {Trip} trip @param {number} position */
function tripCard(truck, trip, position) {
  const where = `${truck.name}, trip ${position}`;
  const times = `loads ${clock(trip.loadAt)} at ${trip.depot}, unloads ${clock(trip.unloadAt)}`;
  const face = card(trip, where, times, ...trip.faults, ...trip.missed);
  face.tabIndex = -1;
  face.append(make("span", "when", clock(trip.unloadAt)));
  const movable = position > truck.settled;
  const node = make("div", "trip", face, movable && pinButton(where, trip.pinned));
  node.dataset.position = String(position);
  const states = {
    movable,
    begun: trip.begun,
    pinned: trip.pinned,
    changed: trip.changed,
    faulty: trip.faults.length > 0,
    missed: trip.missed.length > 0,
  };
  for (const [name, holds] of Object.entries(states)) node.classList.toggle(name, holds);
  return during(tinted(node, trip), trip.loadAt, trip.end);
}

/** @param {Load} load @param {string} where @param {...string} more */
function card(load, where, ...more) {
  const node = make(
    "button",
    "card",
    make("span", "customer-name", load.customer),
    make("span", "tonnes", load.load),
  );
  node.title = [`${where}: ${load.load} to ${load.customer}`, ...more].join("\n");
  node.setAttribute("aria-label", node.title);
  return node;
}

/** @param {string} what @param {boolean} pinned */
function pinButton(what, pinned) {
  const node = make("button", "pin-it");
  node.tabIndex = -1;
  node.title = `${pinned ? "Unpin" : "Pin"} ${what}`;
  node.setAttribute("aria-label", `Pin ${what}`);
  node.setAttribute("aria-pressed", String(pinned));
  return node;
}

/** Above the trip, when its unloading may start. Neighbours take turns at two heights. */
function windowLine(/** @type {Trip} */ trip, /** @type {number} */ index) {
  const lines = trip.shut.map((span) => during(make("div", "window shut"), ...span));
  if (trip.window) lines.unshift(during(make("div", "window"), ...trip.window));
  for (const line of lines) {
    tinted(line, trip).classList.toggle("upper", index % 2 === 1);
    line.title = `${trip.customer}: ${trip.terms.join(". ")}`;
  }
  return lines;
}
