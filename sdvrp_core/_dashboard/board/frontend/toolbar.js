/* Undo, the time, the search, and what Python answered to the last change. */

import { buttonOf } from "./choice.js";
import { clock, make, part } from "./dom.js";
import { filterRows } from "./rows.js";

/** @param {Board} board */
export function listenToToolbar(board) {
  part(board, "undo").onclick = () => board.send({ kind: "undo" });
  part(board, "redo").onclick = () => board.send({ kind: "redo" });
  part(board, "search").oninput = () => filterRows(board);
  const time = /** @type {HTMLInputElement} */ (part(board, "time"));
  time.onchange = () => board.send({ kind: "now", text: time.value });
}

/** @param {Board} board */
export function drawToolbar(board) {
  const { status, answer, now, canUndo, canRedo, busy } = board.data;
  part(board, "undo").toggleAttribute("disabled", busy || !canUndo);
  part(board, "redo").toggleAttribute("disabled", busy || !canRedo);
  /** @type {HTMLInputElement} */ (part(board, "time")).value = now === null ? "" : clock(now);
  part(board, "verdict").textContent = status.verdict;
  part(board, "verdict").dataset.kind = status.kind;
  part(board, "facts").textContent = status.facts;
  const said = part(board, "answer");
  said.textContent = answer?.text ?? "";
  said.title = said.textContent;
  said.classList.toggle("bad", answer?.kind === "refused");
}

/** On the trip itself: what the change cost, and the rules that it broke. @param {Board} board */
export function showBubble(board) {
  const { answer } = board.data;
  const card = answer?.place && buttonOf(board, answer.place);
  if (!answer || !card?.offsetParent) return;
  const faults = answer.faults.slice(0, 3).map((text) => make("p", "bad", text));
  const bubble = make("div", "bubble", make("b", "", answer.text), ...faults);
  bubble.classList.toggle("faulty", faults.length > 0 || answer.kind === "refused");
  const sheet = part(board, "sheet");
  sheet.append(bubble);
  const [box, origin] = [card.getBoundingClientRect(), sheet.getBoundingClientRect()];
  const view = part(board, "scroller").getBoundingClientRect();
  const fitsBelow = box.bottom + bubble.offsetHeight + 12 < view.bottom;
  const top = fitsBelow ? box.bottom + 10 : box.top - bubble.offsetHeight - 6;
  const left = Math.max(view.left, Math.min(box.left, view.right - bubble.offsetWidth - 20));
  bubble.style.translate = `${left - origin.left}px ${top - origin.top}px`;
}

/** @param {Board} board */
export function hideBubble(board) {
  board.frame.querySelector(".bubble")?.remove();
}
