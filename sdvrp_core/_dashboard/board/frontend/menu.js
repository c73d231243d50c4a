/* The panel about what is selected, with everything that can be done to it. */

import { chosen, truckNamed } from "./choice.js";
import { button, clock, make, part } from "./dom.js";
import { drop, others } from "./placing.js";

const HELP = [
  "Drag a trip to another truck or place, or to and from the tray.",
  "Click a trip or a truck for its details, its depot and its pin.",
  "Keys: arrows to move about, Space to pick up and put down, P to pin, Delete for the tray.",
];

/** @param {Board} board */
export function drawMenu(board) {
  const { truck, trip, waiting } = chosen(board, board.choice);
  let content = HELP.map((line) => /** @type {HTMLElement} */ (make("p", "muted", line)));
  if (truck) content = trip ? aboutTrip(board, truck, trip) : aboutTruck(board, truck);
  else if (waiting) content = aboutWaiting(board, waiting);
  part(board, "menu").replaceChildren(...content);
}

/** @param {Board} board @param {Truck} truck */
function aboutTruck(board, truck) {
  const source = board.choice;
  const actions = [
    pinSwitch(board, "truck", truck.pinned),
    button("Broken down…", () => board.send({ kind: "breakdown", source })),
    button("Late…", () => board.send({ kind: "late", source })),
  ];
  return [
    make("h3", "", truck.name),
    ...lines("muted", [`${truck.facts} · from ${truck.home}`]),
    ...lines("", [truck.work]),
    ...lines("warn", [truck.late]),
    ...lines("bad", [truck.breakdown?.text ?? "", ...truck.faults]),
    make("div", "actions", ...(truck.breakdown ? [] : actions)),
  ];
}

/** @param {Board} board @param {Truck} truck @param {Trip} trip */
function aboutTrip(board, truck, trip) {
  const source = board.choice;
  const leaves = trip.preloaded ? "Leaves preloaded from" : "Loads at";
  const times = `${leaves} ${trip.depot} ${clock(trip.loadAt)}, unloads ${clock(trip.unloadAt)}`;
  const facts = [
    ...aboutLoad(trip, `${truck.name}, trip ${source.position}`),
    ...lines("", [times]),
    ...lines("bad", trip.faults),
    ...lines("warn", trip.missed),
  ];
  if ((source.position ?? 0) <= truck.settled) {
    const why = trip.begun ? "It has begun, so it stays as it is." : "Its truck is pinned.";
    return [...facts, ...lines("muted", [why]), make("div", "actions", cancel(board, trip))];
  }
  const depots = trip.depots.map((depot) => {
    const node = button(depot, () => board.send({ kind: "depot", source, text: depot }), "chip");
    node.setAttribute("aria-pressed", String(depot === trip.depot));
    node.disabled = depot === trip.depot;
    return node;
  });
  const toTray = button("To the tray", () => drop(board, source, null));
  const hasChoice = trip.depots.some((depot) => depot !== trip.depot);
  return [
    ...facts,
    moveForm(board),
    ...(hasChoice ? [make("div", "actions", make("span", "muted", "Load at"), ...depots)] : []),
    make("div", "actions", pinSwitch(board, "trip", trip.pinned), toTray, cancel(board, trip)),
  ];
}

/** @param {Board} board @param {Waiting} load */
function aboutWaiting(board, load) {
  return [
    ...aboutLoad(load, "Unserved"),
    ...lines("warn", [load.reason]),
    moveForm(board),
    make("div", "actions", cancel(board, load)),
  ];
}

/** @param {Load} load @param {string} where */
function aboutLoad(load, where) {
  const facts = [where, `${load.load} ${load.product}`.trim(), `order ${load.order}`];
  return [
    make("h3", "", load.customer),
    ...lines("muted", [facts.join(" · "), load.terms.join(". ")]),
  ];
}

/** @param {Board} board */
function moveForm(board) {
  const source = board.choice;
  const [trucks, places] = [make("select", ""), make("select", "")];
  trucks.setAttribute("aria-label", "To truck");
  places.setAttribute("aria-label", "As its trip");
  for (const { name, closed, trips } of board.data.trucks) {
    const text = trips.length ? name : `${name} (idle)`;
    if (!closed) trucks.add(new Option(text, name, false, name === source.truck));
  }
  const offerPlaces = () => {
    const truck = truckNamed(board, trucks.value);
    const last = truck ? others(truck, source).length + 1 : 0;
    const usual = trucks.value === source.truck ? source.position : last;
    places.replaceChildren();
    for (let n = (truck?.settled ?? 0) + 1; n <= last; n++) {
      places.add(new Option(`trip ${n}`, String(n), false, n === usual));
    }
  };
  trucks.onchange = offerPlaces;
  offerPlaces();
  const move = () => drop(board, source, { truck: trucks.value, position: Number(places.value) });
  return make("div", "actions move", trucks, places, button("Move", move));
}

/** @param {Board} board @param {string} what @param {boolean} pinned */
function pinSwitch(board, what, pinned) {
  const source = board.choice;
  const label = `${pinned ? "Unpin" : "Pin"} the ${what}`;
  return button(label, () => board.send({ kind: "pin", source, on: !pinned }));
}

/** @param {Board} board @param {Load} load */
function cancel(board, { order }) {
  return button("Cancel order…", () => board.send({ kind: "cancellation", source: { order } }));
}

/** @param {string} className @param {string[]} texts */
function lines(className, texts) {
  return texts.filter(Boolean).map((text) => make("p", className, text));
}
