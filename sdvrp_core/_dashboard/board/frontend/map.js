/* The map beside the timeline: the whole day, or the way of what is selected. */

import { drawBaseMap, drawName, drawTowns, freeSpace, L, pin, tooltip } from "./cartography.js";
import { chosen } from "./choice.js";
import { make, part } from "./dom.js";

/** @typedef {{from: string, to: string, loaded: boolean, position: number}} Leg */

export class BoardMap {
  /** @param {Board} board @param {MapData} data */
  constructor(board, data) {
    this.board = board;
    this.source = data.base;
    /** @type {import("./cartography.js").BaseMap} */
    this.base = JSON.parse(data.base);
    /** @type {Map<string, Point>} */
    this.places = new Map();
    /** @type {string[]} The places to name and to keep in view. */
    this.focus = [];
    const options = { zoomSnap: 0.25, scrollWheelZoom: false, keyboard: false };
    this.map = L.map(part(board, "map"), { ...options, zoomAnimation: false }).setView([0, 0], 8);
    drawBaseMap(this.map, this.base);
    this.lines = L.layerGroup().addTo(this.map);
    this.labels = L.layerGroup().addTo(this.map);
    this.map.on("moveend", () => this.label());
    this.resizing = new ResizeObserver(() => this.fit());
    this.resizing.observe(this.map.getContainer());
  }

  remove() {
    this.resizing.disconnect();
    this.map.remove();
  }

  draw() {
    const { board } = this;
    const { customers = [], depots = [] } = board.data.map ?? {};
    this.places = new Map([...customers, ...depots].map(([name, at]) => [name, at]));
    const { truck, trip, waiting } = chosen(board, board.choice);
    const legs = truck ? legsOf(truck) : [];
    const picked = legs.filter((leg) => !trip || leg.position === board.choice.position);
    this.focus = [...new Set(picked.flatMap((leg) => [leg.to, leg.from]))];
    if (waiting) this.focus = [waiting.customer, ...depots.map(([name]) => name)];
    this.lines.clearLayers();
    const others = board.data.trucks.flatMap(legsOf).filter((leg) => leg.loaded);
    this.line(others, this.focus.length ? "way faint" : "way");
    for (const leg of legs) {
      const state = picked.includes(leg) ? "picked" : "same-truck";
      this.line([leg], `way ${state} ${leg.loaded ? "loaded" : "empty"}`);
    }
    this.fit();
  }

  /** @param {Leg[]} legs @param {string} className */
  line(legs, className) {
    const ends = legs.map((leg) => this.points([leg.from, leg.to]));
    const known = ends.filter((pair) => pair.length === 2);
    L.polyline(known, { className, interactive: false }).addTo(this.lines);
  }

  /** @param {string[]} names */
  points(names) {
    return names.map((name) => this.places.get(name)).filter((at) => at !== undefined);
  }

  fit() {
    const focus = this.points(this.focus);
    const points = focus.length ? focus : [...this.places.values()];
    if (!points.length) return;
    this.map.invalidateSize({ pan: false });
    this.map.fitBounds(points, { padding: [34, 30], maxZoom: 10.5, animate: false });
  }

  label() {
    const [claim, layer] = [freeSpace(this.map), this.labels.clearLayers()];
    const { customers = [], depots = [] } = this.board.data.map ?? {};
    const marks = [
      ...depots.map(([name, at, kind]) => ({ name, at, look: `depot ${kind}` })),
      ...customers.map(([name, at]) => ({ name, at, look: "customer" })),
    ];
    for (const { name, at, look } of marks) {
      if (look === "customer" && !this.focus.includes(name)) {
        const dot = L.circleMarker(at, { radius: 2.5, className: "site" });
        dot.bindTooltip(() => tooltip([name])).addTo(layer);
        continue;
      }
      pin(at, make("div", look))
        .bindTooltip(() => tooltip([name]))
        .addTo(layer);
      claim(at, -6, -6, 12, 12, true);
    }
    for (const name of this.focus.length ? this.focus : depots.map(([depot]) => depot)) {
      const at = this.places.get(name);
      if (at) drawName(layer, claim, at, name, "depot-name", 14, 14);
    }
    drawTowns(this.map, layer, this.base.towns, claim);
  }
}

/** @param {Truck} truck @returns {Leg[]} */
function legsOf({ home, trips }) {
  return trips.flatMap(({ depot, customer }, index) => {
    const position = index + 1;
    return [
      ...(index ? [] : [{ from: home, to: depot, loaded: false, position }]),
      { from: depot, to: customer, loaded: true, position },
      { from: customer, to: trips[position]?.depot ?? home, loaded: false, position },
    ];
  });
}
