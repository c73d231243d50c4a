/* The dispatch board. It draws what Python sends and reports what the user does; it knows no rule. */

import { drawAxis, drawNow, drawWindow } from "./axis.js";
import { buttonOf, choiceAt, chosen, reveal, rowOf, visibleRows } from "./choice.js";
import { hit, part } from "./dom.js";
import { listenToKeyboard } from "./keyboard.js";
import { BoardMap } from "./map.js";
import { drawMenu } from "./menu.js";
import { listenToPointer } from "./pointer.js";
import { drawRows, drawTray, filterRows } from "./rows.js";
import { drawToolbar, hideBubble, listenToToolbar, showBubble } from "./toolbar.js";

const PATIENCE_MS = 15000; // after this, an action counts as lost and the board is free again

/** @implements {Board} */
class MountedBoard {
  /** @param {HTMLElement} frame @param {Mount} mount */
  constructor(frame, mount) {
    this.frame = frame;
    this.root = mount.parentElement;
    this.mount = mount;
    this.data = mount.data;
    /** @type {Choice} */
    this.choice = {};
    /** @type {{id: string, timer: number, hadFocus: boolean} | undefined} */
    this.awaited = undefined;
    /** @type {BoardMap | undefined} */
    this.map = undefined;
    this.ticking = setInterval(() => drawNow(this), 20000);
    listenToToolbar(this);
    listenToPointer(this);
    listenToKeyboard(this);
    frame.addEventListener("click", (event) => this.click(event));
  }

  isReady() {
    return !this.awaited && !this.data.busy;
  }

  /** @param {Action} action */
  send(action) {
    if (!this.isReady()) return;
    const id = Math.random().toString(36).slice(2);
    const timer = setTimeout(() => this.expect(undefined), PATIENCE_MS);
    this.expect({ id, timer, hadFocus: Boolean(this.root.activeElement?.matches("button")) });
    this.mount.setTriggerValue("action", { ...action, id, revision: this.data.revision });
  }

  /** @param {MountedBoard["awaited"]} awaited */
  expect(awaited) {
    clearTimeout(this.awaited?.timer);
    this.awaited = awaited;
    this.frame.setAttribute("aria-busy", String(!this.isReady()));
  }

  /** @param {Mount} mount */
  update(mount) {
    const { awaited, data: earlier } = this;
    const { answer, answered, revision } = mount.data;
    const isAnswered = awaited?.id === answered;
    const isNews = answer?.serial !== earlier.answer?.serial;
    [this.mount, this.data] = [mount, mount.data];
    drawAxis(this);
    drawRows(this);
    filterRows(this);
    drawTray(this);
    drawToolbar(this);
    this.mountMap();
    // After another change, the same position may hold another trip.
    const kept = revision === earlier.revision ? this.choice : { truck: this.choice.truck };
    this.choose((isNews && answer?.place) || kept);
    if (isNews && answer?.place) reveal(this, rowOf(this, answer.place.truck));
    if (isNews) showBubble(this);
    if (isAnswered && awaited?.hadFocus && !this.root.activeElement?.matches(":enabled")) {
      (buttonOf(this, this.choice) ?? this.frame).focus({ preventScroll: true });
    }
    this.expect(isAnswered ? undefined : awaited);
  }

  /** @param {Choice} choice */
  choose(choice) {
    this.choice = choice;
    hideBubble(this);
    const customer = chosen(this, choice).load?.customer;
    for (const node of this.frame.querySelectorAll(".trip, .waiting")) {
      node.classList.toggle("kin", node.getAttribute("data-customer") === customer);
    }
    for (const node of this.frame.querySelectorAll("[aria-current]")) {
      node.removeAttribute("aria-current");
    }
    buttonOf(this, choice)?.setAttribute("aria-current", "true");
    // The rows are one stop of the Tab key.
    const rows = part(this, "rows");
    rows.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
    const first = visibleRows(this)[0]?.querySelector(".truck-name");
    (rows.querySelector("[aria-current]") ?? first)?.setAttribute("tabindex", "0");
    drawWindow(this);
    drawMenu(this);
    this.map?.draw();
  }

  /** @param {MouseEvent} event */
  click(event) {
    const [pin, face] = [hit(event, ".pin-it"), hit(event, ".card, .truck-name")];
    if (pin) {
      this.choose(choiceAt(pin));
      this.send({ kind: "pin", source: this.choice, on: pin.ariaPressed !== "true" });
    } else if (face) this.choose(choiceAt(face));
    else if (hit(event, ".scroller") && this.isReady()) this.choose({});
  }

  mountMap() {
    const { map } = this.data;
    this.frame.classList.toggle("no-map", !map);
    if (map?.base === this.map?.source) return;
    this.map?.remove();
    this.map = map ? new BoardMap(this, map) : undefined;
  }

  remove() {
    clearInterval(this.ticking);
    this.map?.remove();
  }
}

/** @type {WeakMap<Element, MountedBoard>} */
const boards = new WeakMap();

/** Streamlit calls this whenever the data changes, and the result when the page is left. */
export default function render(/** @type {Mount} */ mount) {
  const frame = /** @type {HTMLElement} */ (mount.parentElement.querySelector(".board"));
  const board = boards.get(frame) ?? new MountedBoard(frame, mount);
  boards.set(frame, board);
  board.update(mount);
  return () => !frame.isConnected && board.remove();
}
