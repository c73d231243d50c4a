/* Where a load would go, whether it is carried by pointer or by keyboard. */

import { rowOf, truckNamed } from "./choice.js";
import { during, make, part } from "./dom.js";

/** The truck's trips, without the one being carried. @param {Truck} truck @param {Choice} source */
export function others(truck, source) {
  return truck.trips.filter((_, n) => truck.name !== source.truck || n + 1 !== source.position);
}

/** The nearest position that is open. @param {Truck} truck @param {Choice} source */
export function placeIn(truck, source, /** @type {number} */ position) {
  const last = others(truck, source).length + 1;
  return { truck: truck.name, position: Math.min(last, Math.max(truck.settled + 1, position)) };
}

/** Mark a place, the tray (null) or nothing (undefined). */
export function showTarget(
  /** @type {Board} */ board,
  /** @type {Choice} */ source,
  /** @type {Place | null | undefined} */ target,
) {
  board.frame.querySelector(".marker")?.remove();
  board.frame.querySelector(".target")?.classList.remove("target");
  if (target === null) part(board, "tray").classList.add("target");
  const [truck, row] = [truckNamed(board, target?.truck), rowOf(board, target?.truck)];
  if (!target || !truck || !row) return;
  row.classList.add("target");
  if (truck.closed) return;
  const trips = others(truck, source);
  const start = Math.max(truck.hours[0], board.data.now ?? 0);
  const at = trips[target.position - 1]?.loadAt ?? trips.at(-1)?.end ?? start;
  row.querySelector(".lane")?.append(during(make("div", "marker"), at, at));
}

/** @param {Board} board @param {Choice} source @param {Place | null | undefined} target */
export function drop(board, source, target) {
  showTarget(board, source, undefined);
  const stays = source.truck === target?.truck && source.position === target?.position;
  if (target !== undefined && !stays) board.send({ kind: "move", source, target });
}
