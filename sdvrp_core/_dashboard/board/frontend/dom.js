/* Small helpers. Text always goes in as text: names are users' own. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string | false | null)} children
 */
export function make(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @param {string} label @param {() => void} act */
export function button(label, act, className = "") {
  const node = make("button", className, label);
  node.type = "button";
  node.onclick = act;
  return node;
}

/** An element of board.html. @param {Board} board @param {string} name */
export function part(board, name) {
  return /** @type {HTMLElement} */ (board.frame.querySelector(`.${name}`));
}

/** @param {Event} event @param {string} selector @returns {HTMLElement | null} */
export function hit(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/**
 * Lay an element over these minutes of the time axis.
 * @template {HTMLElement} Node
 * @param {Node} node @param {number} from @param {number} to
 */
export function during(node, from, to) {
  node.style.setProperty("--from", String(from));
  node.style.setProperty("--to", String(to));
  return node;
}

/** Neighbouring customers get far-apart hues. Red is left for broken rules. */
export function tinted(/** @type {HTMLElement} */ node, /** @type {Load} */ load) {
  node.style.setProperty("--hue", String(75 + ((load.tint * 97) % 250)));
  node.dataset.customer = load.customer;
  return node;
}

/** @param {number} minute */
export function clock(minute) {
  return [Math.floor(minute / 60), minute % 60].map((n) => String(n).padStart(2, "0")).join(":");
}
