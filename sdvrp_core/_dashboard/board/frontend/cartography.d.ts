/* Leaflet and the Map page's own scripts, which `component.py` joins into one module. */

import type * as Leaflet from "leaflet";

type Claim = (at: Point, x: number, y: number, w: number, h: number, anyway?: boolean) => boolean;

export interface BaseMap {
  towns: unknown[];
}

export const L: typeof Leaflet;
export function pin(at: Point, node: HTMLElement, options?: Leaflet.MarkerOptions): Leaflet.Marker;
export function tooltip(lines: string[]): HTMLElement;
export function freeSpace(map: Leaflet.Map): Claim;
export function drawBaseMap(map: Leaflet.Map, base: BaseMap): void;
export function drawTowns(
  map: Leaflet.Map,
  layer: Leaflet.LayerGroup,
  towns: unknown[],
  claim: Claim,
): void;
export function drawName(
  layer: Leaflet.LayerGroup,
  claim: Claim,
  at: Point,
  name: string,
  className: string,
  width: number,
  height: number,
): void;
