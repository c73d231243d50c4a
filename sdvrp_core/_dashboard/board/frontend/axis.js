/* What runs across all rows: the hours, the line for now, and the chosen load's window. */

import { chosen } from "./choice.js";
import { clock, during, make, part } from "./dom.js";

/** @param {Board} board */
export function drawAxis(board) {
  const { first, last } = board.data;
  board.frame.style.setProperty("--first", String(first));
  board.frame.style.setProperty("--span", String(last - first));
  board.frame.style.setProperty("--trucks", String(board.data.trucks.length));
  const step = 60 * Math.ceil((last - first) / 60 / 14);
  const hours = [];
  for (let at = first; at < last; at += step) {
    hours.push(during(make("div", "hour", clock(at)), at, at + step));
  }
  part(board, "ticks").replaceChildren(...hours);
  drawNow(board);
}

/** The time that was set; without one, the browser's clock, unless the plan is for another date. */
export function drawNow(/** @type {Board} */ board) {
  const { first, last, now, date } = board.data;
  const moment = new Date();
  const midnight = date ? new Date(`${date}T00:00`) : new Date(moment.toDateString());
  const days = Math.round((+new Date(moment.toDateString()) - +midnight) / 864e5);
  const onTheClock = days * 1440 + moment.getHours() * 60 + moment.getMinutes();
  const minute = now ?? onTheClock;
  for (const name of ["now-label", "now-line"]) {
    const node = during(part(board, name), first, Math.min(last, Math.max(first, minute)));
    node.hidden = now === null && days !== 0 && !(first <= minute && minute <= last);
    node.classList.toggle("set", now !== null);
    node.classList.toggle("near-end", minute > (first + last) / 2);
  }
  part(board, "now-text").textContent = `Now ${clock(minute)}`;
}

/** @param {Board} board */
export function drawWindow(board) {
  const { load } = chosen(board, board.choice);
  const spans = (load?.shut ?? []).map((span) => during(make("div", "band shut"), ...span));
  if (load?.window) spans.unshift(during(make("div", "band"), ...load.window));
  part(board, "bands").replaceChildren(...spans);
}
