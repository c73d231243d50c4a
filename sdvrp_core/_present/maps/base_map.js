/* The base map lies below the street tiles, so it shows wherever they do not load. */

const CREDIT = 'Natural Earth, GeoNames, © <a href="https://www.openstreetmap.org/copyright" ' +
  'target="_blank" rel="noopener">OpenStreetMap</a> contributors';

function element(className, text = "", tag = "div") {
  const node = document.createElement(tag);
  node.className = className;
  node.textContent = text; // never HTML: names are users' text
  return node;
}

function pin(at, node, options = {}) {
  const icon = L.divIcon({ html: node, className: "pin", iconSize: [0, 0] });
  return L.marker(at, { icon, keyboard: false, ...options });
}

/* Hands out screen space, so that no label covers another or runs off the map. */
function freeSpace(map) {
  const taken = [];
  const view = L.bounds([0, 0], map.getSize());
  const corner = map.getContainer().getBoundingClientRect();
  for (const control of map.getContainer().querySelectorAll(".leaflet-control")) {
    const { left, top, right, bottom } = control.getBoundingClientRect();
    taken.push(L.bounds([left - corner.x, top - corner.y], [right - corner.x, bottom - corner.y]));
  }
  return (at, left, top, width, height, anyway = false) => {
    const start = map.latLngToContainerPoint(at).add([left, top]);
    const box = L.bounds(start, start.add([width, height]));
    const free = anyway || (view.contains(box) && !taken.some((other) => other.overlaps(box)));
    if (free) taken.push(box);
    return free;
  };
}

function labelWidth(text) {
  return 6.6 * text.length + 6;
}

function drawBaseMap(map, base) {
  map.createPane("base").style.zIndex = 150;
  map.createPane("towns").style.zIndex = 160;
  const shape = (className) => ({ className, pane: "base", interactive: false });
  L.rectangle(base.box, shape("water")).addTo(map);
  base.land.forEach((ring) => L.polygon(ring, shape("land")).addTo(map));
  base.lakes.forEach((ring) => L.polygon(ring, shape("water lake")).addTo(map));
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false).addAttribution(CREDIT);
}

/* OpenStreetMap's tile policy demands a Referer, and a page that no web server sent has none. */
function drawStreets(map, tiles) {
  if (tiles.needsReferer && !/^https?:/.test(window.origin)) {
    map.attributionControl.setPrefix("No street map: OpenStreetMap does not serve saved files");
    return;
  }
  L.tileLayer(tiles.url, { attribution: tiles.credit, referrerPolicy: "origin" }).addTo(map);
}

function drawTowns(map, layer, towns, claim) {
  let left = (map.getSize().x * map.getSize().y) / 11000;
  for (const [lat, lon, name] of towns) {
    if (left <= 0) break;
    if (!claim([lat, lon], -8, -13, labelWidth(name) + 16, 26)) continue;
    pin([lat, lon], element("town", name), { pane: "towns", interactive: false }).addTo(layer);
    left -= 1;
  }
}
