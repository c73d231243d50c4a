/* Dragging with a mouse, a pen or a finger. */

import { choiceAt, truckNamed } from "./choice.js";
import { hit, part } from "./dom.js";
import { drop, others, placeIn, showTarget } from "./placing.js";

const SLIP_PX = 5; // less than this is a click
const EDGE_PX = 30; // this near its edge, the timeline scrolls

/** @param {Board} board */
export function listenToPointer(board) {
  board.frame.addEventListener("pointerdown", (event) => {
    const card = hit(event, ".movable > .card");
    if (card && event.button === 0 && board.isReady()) follow(board, card, event);
  });
}

/** @param {Board} board @param {HTMLElement} card @param {PointerEvent} down */
function follow(board, card, down) {
  const [source, revision] = [choiceAt(card), board.data.revision];
  const listening = new AbortController();
  /** @type {HTMLElement | undefined} */
  let ghost;
  let pointer = down;

  const track = () => {
    if (!ghost || listening.signal.aborted) return;
    const frame = board.frame.getBoundingClientRect();
    ghost.style.translate = `${pointer.x - frame.x + 8}px ${pointer.y - frame.y + 6}px`;
    scrollAtEdges(part(board, "scroller"), pointer);
    showTarget(board, source, targetAt(board, source, pointer));
    requestAnimationFrame(track);
  };
  const move = (/** @type {PointerEvent} */ event) => {
    pointer = event;
    if (ghost || Math.hypot(event.x - down.x, event.y - down.y) < SLIP_PX) return;
    board.choose(source);
    ghost = lift(board, card);
    track();
  };
  const end = (/** @type {PointerEvent | undefined} */ released) => {
    listening.abort();
    if (!ghost) return;
    ghost.remove();
    card.classList.remove("lifted");
    board.frame.classList.remove("dragging");
    const holds = released && revision === board.data.revision;
    drop(board, source, holds ? targetAt(board, source, released) : undefined);
  };
  const { signal } = listening;
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", end, { signal });
  addEventListener("pointercancel", () => end(undefined), { signal });
  const giveUp = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && end(undefined);
  addEventListener("keydown", giveUp, { signal, capture: true });
}

/** @param {Board} board @param {HTMLElement} card */
function lift(board, card) {
  const ghost = /** @type {HTMLElement} */ (card.cloneNode(true));
  ghost.className = "card ghost";
  ghost.style.setProperty("--hue", card.parentElement?.style.getPropertyValue("--hue") ?? "");
  card.classList.add("lifted");
  board.frame.classList.add("dragging");
  board.frame.append(ghost);
  return ghost;
}

/** @param {Board} board @param {Choice} source @param {PointerEvent} pointer */
function targetAt(board, source, { x, y }) {
  const under = board.root.elementFromPoint(x, y);
  if (under?.closest(".tray")) return null;
  const truck = under && truckNamed(board, choiceAt(under).truck);
  if (!truck) return undefined;
  const { first, last } = board.data;
  const axis = part(board, "ticks").getBoundingClientRect();
  const minute = first + ((x - axis.x) / axis.width) * (last - first);
  const passed = others(truck, source).filter((trip) => (trip.loadAt + trip.end) / 2 < minute);
  return placeIn(truck, source, passed.length + 1);
}

/** Only from outside the rows, so that the first and the last in view can be aimed at. */
function scrollAtEdges(/** @type {HTMLElement} */ scroller, /** @type {PointerEvent} */ { x, y }) {
  const { top, bottom, left, right } = scroller.getBoundingClientRect();
  const near = (/** @type {number} */ past) => (past > 0 && past < EDGE_PX ? past : 0);
  if (left < x && x < right) scroller.scrollTop += near(y - bottom + 8) - near(top + EDGE_PX - y);
  if (top < y && y < bottom) {
    scroller.scrollLeft += (near(x - right + EDGE_PX) - near(left + EDGE_PX - x)) / 2;
  }
}
