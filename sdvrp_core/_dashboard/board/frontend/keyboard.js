/* Arrows move about. Space picks a load up, arrows carry it, and Space or Enter puts it down. */

import { buttonOf, choiceAt, chosen, reveal, rowOf, truckNamed, visibleRows } from "./choice.js";
import { hit, part } from "./dom.js";
import { drop, placeIn, showTarget } from "./placing.js";

/** @type {Record<string, [rows: number, places: number]>} */
const ARROWS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** @param {Board} board */
export function listenToKeyboard(board) {
  /** @type {{source: Choice, target: Place} | undefined} */
  let carried;

  const carry = (/** @type {Choice} */ source, /** @type {Place | undefined} */ target) => {
    carried = target && { source, target };
    showTarget(board, source, target);
    buttonOf(board, source)?.classList.toggle("lifted", Boolean(target));
    reveal(board, rowOf(board, target?.truck));
    part(board, "spoken").textContent = target ? `${target.truck}, trip ${target.position}` : "";
  };
  /** Whether the key meant anything. @param {string} key */
  const whileCarrying = (key) => {
    if (!carried) return false;
    const { source, target } = carried;
    if (key in ARROWS) carry(source, stepped(board, source, target, key));
    else if ([" ", "Enter", "Escape"].includes(key)) carry(source, undefined);
    else return false;
    if (key === " " || key === "Enter") drop(board, source, target);
    return true;
  };
  /** @param {string} key @param {HTMLElement} node */
  const onButton = (key, node) => {
    const [source, movable] = [choiceAt(node), node.parentElement?.matches(".movable")];
    const { truck, trip } = chosen(board, source);
    if (key in ARROWS && truck) focusNeighbour(board, source, key);
    else if (key === " " && movable && board.isReady()) carry(source, pickedUpAt(board, source));
    else if (key === "Enter") focusMenu(board, source);
    else if (key === "Delete" && trip) drop(board, source, null);
    else if (key === "p" && truck) board.send({ kind: "pin", source, on: !(trip ?? truck).pinned });
    else if (key === "Escape") board.choose({});
    else return false;
    return true;
  };

  board.frame.addEventListener("keydown", (event) => {
    if (hit(event, "input")) return;
    const [node, key] = [hit(event, ".card, .truck-name"), event.key];
    const command = event.ctrlKey || event.metaKey;
    const used = command
      ? history(board, event)
      : whileCarrying(key) || (node !== null && onButton(key, node));
    if (!used) return;
    event.preventDefault();
    event.stopPropagation();
  });
  board.frame.addEventListener("focusout", () => carried && carry(carried.source, undefined));
}

/** @param {Board} board @param {KeyboardEvent} event */
function history(board, event) {
  const key = event.key.toLowerCase();
  if (key !== "z" && key !== "y") return false;
  board.send({ kind: key === "y" || event.shiftKey ? "redo" : "undo" });
  return true;
}

/** @param {Board} board @param {Choice} source */
function pickedUpAt(board, source) {
  board.choose(source);
  const truck = truckNamed(board, source.truck ?? visibleRows(board)[0]?.dataset.truck);
  return truck && placeIn(truck, source, source.position ?? Number.POSITIVE_INFINITY);
}

/** @param {Board} board @param {string | undefined} name @param {number} rows */
function truckBeside(board, name, rows) {
  const names = visibleRows(board).map((row) => row.dataset.truck);
  const index = Math.min(names.length - 1, Math.max(0, names.indexOf(name) + rows));
  return truckNamed(board, names[index]);
}

/** @param {Board} board @param {Choice} source @param {Place} target @param {string} key */
function stepped(board, source, target, key) {
  const [rows, places] = ARROWS[key] ?? [0, 0];
  const truck = truckBeside(board, target.truck, rows);
  return truck && placeIn(truck, source, target.position + places);
}

/** @param {Board} board @param {Choice} from @param {string} key */
function focusNeighbour(board, from, key) {
  const [rows, places] = ARROWS[key] ?? [0, 0];
  const truck = truckBeside(board, from.truck, rows);
  if (!truck) return;
  const position = Math.min(truck.trips.length, (from.position ?? 0) + places);
  board.choose(position > 0 ? { truck: truck.name, position } : { truck: truck.name });
  reveal(board, rowOf(board, truck.name));
  buttonOf(board, board.choice)?.focus();
}

/** @param {Board} board @param {Choice} source */
function focusMenu(board, source) {
  board.choose(source);
  /** @type {HTMLElement | null} */ (part(board, "menu").querySelector("select, button"))?.focus();
}
