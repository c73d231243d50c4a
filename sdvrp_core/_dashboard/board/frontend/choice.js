/* What is selected: from an element to the data behind it, and back. */

import { part } from "./dom.js";

/** @param {Board} board @param {string | undefined} name */
export function truckNamed(board, name) {
  return board.data.trucks.find((truck) => truck.name === name);
}

/** @param {Board} board @param {Choice} choice */
export function chosen(board, choice) {
  const truck = truckNamed(board, choice.truck);
  const trip = truck?.trips[(choice.position ?? 0) - 1];
  const waiting = board.data.tray.find((load) => load.order === choice.order);
  return { truck, trip, waiting, load: trip ?? waiting };
}

/** @param {Element} node @returns {Choice} */
export function choiceAt(node) {
  const data = (/** @type {string} */ selector) =>
    /** @type {HTMLElement | null} */ (node.closest(selector))?.dataset ?? {};
  const { truck } = data(".row");
  const { position } = data(".trip");
  if (truck === undefined) return { order: data(".waiting").order };
  return position ? { truck, position: Number(position) } : { truck };
}

/** The trucks' rows that the search leaves in view. @param {Board} board */
export function visibleRows(board) {
  return /** @type {HTMLElement[]} */ ([...part(board, "rows").children]).filter((r) => !r.hidden);
}

/** @param {Board} board @param {string | undefined} truck */
export function rowOf(board, truck) {
  const index = board.data.trucks.findIndex((each) => each.name === truck);
  return /** @type {HTMLElement | undefined} */ (part(board, "rows").children[index]);
}

/** The button that stands for a choice. @param {Board} board @param {Choice} choice */
export function buttonOf(board, { truck, position, order }) {
  const inRow = position ? `.trip[data-position="${position}"] .card` : ".truck-name";
  const index = board.data.tray.findIndex((load) => load.order === order);
  const node =
    rowOf(board, truck)?.querySelector(inRow) ??
    part(board, "loads").children[index]?.querySelector(".card");
  return /** @type {HTMLElement | undefined} */ (node);
}

/** Scroll the timeline, and not the page, until a row shows. */
export function reveal(/** @type {Board} */ board, /** @type {Element | undefined} */ row) {
  if (!(row instanceof HTMLElement) || row.hidden) return;
  const scroller = part(board, "scroller");
  const [view, box] = [scroller.getBoundingClientRect(), row.getBoundingClientRect()];
  const above = box.top - view.top - part(board, "axis").offsetHeight;
  scroller.scrollTop += Math.min(above, Math.max(0, box.bottom - view.top - scroller.clientHeight));
}
