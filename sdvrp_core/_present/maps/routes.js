/* Draws each plan on its map, keeps the views in step, and builds the legend. */

const MOST_STOP_NUMBERS = 110;
const MOST_CUSTOMER_NAMES = 12;
const STOPS_IN_A_ROW = 3;
const STOP_SIZE = 16;
const DEPOT_KINDS = { factory: "Factory", rail: "Rail depot", yard: "Yard" };

function tooltip(lines) {
  const box = element("tip");
  lines.forEach((line, index) => box.append(element(index ? "" : "tip-title", line)));
  return box;
}

function swatch(className, truck, text = "") {
  const node = element(className, text, "span");
  node.style.background = truck.colour;
  node.style.color = truck.ink;
  return node;
}

function drawLegs(layer, plan, trucks) {
  const legs = plan.legs.filter((leg) => trucks.has(leg.truck));
  const thin = legs.length > 250;
  for (const leg of legs) {
    L.polyline(leg.line, {
      className: leg.loaded ? "leg-loaded" : "leg-empty",
      color: trucks.get(leg.truck).colour,
      weight: (leg.loaded ? 2.6 : 1.6) * (thin ? 0.5 : 1),
      opacity: thin ? 0.6 : 0.9,
      dashArray: leg.loaded ? null : "3 5",
    })
      .bindTooltip(() => tooltip(leg.text), { sticky: true })
      .addTo(layer);
  }
}

function drawName(layer, claim, at, name, className, width, height) {
  const size = labelWidth(name);
  const spots = [[width / 2 + 2, -8], [-width / 2 - 2 - size, -8], [-size / 2, height / 2 + 1], [-size / 2, -height / 2 - 17]];
  const spot = spots.find(([left, top]) => claim(at, left, top, size, 16));
  if (!spot) return;
  const label = element(`name ${className}`, name);
  Object.assign(label.style, { left: `${spot[0]}px`, top: `${spot[1]}px`, width: `${size}px` });
  pin(at, label, { interactive: false, zIndexOffset: 900 }).addTo(layer);
}

/* Neighbours' stops would hide each other: move them aside, and return where they went. */
function placeStops(map, layer, claim, { at, width, height }) {
  for (const away of [0, 6, 11, 17, 24, 33]) {
    for (const [x, y] of [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, 1], [1, 1], [-1, -1]]) {
      if (!claim(at, x * away - width / 2, y * away - height / 2, width, height)) continue;
      const moved = map.layerPointToLatLng(map.latLngToLayerPoint(at).add([x * away, y * away]));
      if (away) L.polyline([at, moved], { className: "leader", interactive: false }).addTo(layer);
      return moved;
    }
  }
  claim(at, -width / 2, -height / 2, width, height, true);
  return at;
}

/* Returns whether there was room for the stop numbers. */
function drawPlaces(map, layer, plan, trucks, towns) {
  const claim = freeSpace(map);
  const customers = plan.customers
    .filter((customer) => map.getBounds().contains(customer.at))
    .map((customer) => ({ ...customer, stops: customer.stops.filter((s) => trucks.has(s.truck)) }));
  const numbered = customers.flatMap((customer) => customer.stops).length <= MOST_STOP_NUMBERS;
  for (const depot of plan.depots) {
    pin(depot.at, element(`depot ${depot.kind}`), { zIndexOffset: 1000 })
      .bindTooltip(() => tooltip([depot.name, DEPOT_KINDS[depot.kind]]))
      .addTo(layer);
    claim(depot.at, -8, -8, 16, 16, true);
  }
  for (const customer of customers) {
    const stops = numbered ? customer.stops : [];
    const node = element(stops.length ? "stops" : "customer");
    node.classList.toggle("short", customer.short.length > 0);
    node.append(...stops.map((stop) => swatch("stop-number", trucks.get(stop.truck), stop.number)));
    const columns = stops.length === 4 ? 2 : Math.min(stops.length, STOPS_IN_A_ROW);
    customer.width = columns * STOP_SIZE || 8;
    customer.height = Math.ceil(stops.length / columns) * STOP_SIZE || 8;
    node.style.width = `${customer.width}px`;
    if (stops.length) customer.at = placeStops(map, layer, claim, customer);
    const lines = [customer.name, ...customer.short, ...customer.stops.map((stop) => stop.text)];
    pin(customer.at, node, { riseOnHover: true, zIndexOffset: stops.length ? 500 : 0 })
      .bindTooltip(() => tooltip(lines))
      .addTo(layer);
  }
  plan.depots.forEach((depot) => drawName(layer, claim, depot.at, depot.name, "depot-name", 16, 16));
  customers.forEach((customer) => claim(customer.at, -4, -4, 8, 8, true));
  const visited = customers.filter((customer) => customer.stops.length || customer.short.length);
  if (visited.length <= MOST_CUSTOMER_NAMES) {
    visited.forEach((c) => drawName(layer, claim, c.at, c.name, "customer-name", c.width, c.height));
  }
  drawTowns(map, layer, towns, claim);
  return numbered;
}

function buildLegend(content, picked, redraw) {
  const legend = element("legend");
  const keys = element("keys");
  const kinds = Object.entries(DEPOT_KINDS)
    .filter(([kind]) => content.plans.some((plan) => plan.depots.some((depot) => depot.kind === kind)));
  const items = [
    ["key-loaded", "Loaded"], ["key-empty", "Empty"], ...kinds.map(([kind, name]) => [`depot ${kind}`, name]),
    ["customer", "Customer"], ["key-stop", "Stop, with its trip number", "1"],
  ];
  if (content.plans.some((plan) => plan.customers.some((customer) => customer.short.length))) {
    items.push(["customer short", "Order short"]);
  }
  for (const [className, text, inside] of items) {
    const key = element("key", text, "span");
    key.prepend(element(className, inside, "span"));
    keys.append(key);
  }
  const buttons = element("trucks");
  for (const truck of content.trucks) {
    const button = element("truck", truck.name, "button");
    button.prepend(swatch("colour", truck));
    button.setAttribute("aria-pressed", false);
    button.onclick = () => {
      if (!picked.delete(truck.name)) picked.add(truck.name);
      button.setAttribute("aria-pressed", picked.has(truck.name));
      buttons.classList.toggle("filtered", picked.size > 0);
      redraw();
    };
    buttons.append(button);
  }
  keys.append(element("hint", "", "span"));
  legend.append(keys, buttons);
  return legend;
}

function keepInStep(maps) {
  let following = false;
  for (const leader of maps) {
    leader.on("move", () => {
      if (following) return;
      following = true;
      for (const map of maps.filter((other) => other !== leader)) {
        map.setView(leader.getCenter(), leader.getZoom(), { animate: false });
      }
      following = false;
    });
  }
}

/* Stacked maps need a taller frame. The width is that of the rule in routes.css. */
function growWhenStacked(count) {
  const stacked = matchMedia("(max-width: 560px)");
  const grow = () => {
    if (frameElement) frameElement.style.minHeight = stacked.matches ? `${310 * count + 150}px` : "";
  };
  stacked.addEventListener("change", grow);
  grow();
}

function drawRoutes(maps, content) {
  const picked = new Set();
  const chosen = () =>
    new Map(content.trucks.filter((t) => !picked.size || picked.has(t.name)).map((t) => [t.name, t]));
  const legs = maps.map((map) => L.layerGroup().addTo(map));
  const places = maps.map((map) => L.layerGroup().addTo(map));
  const redrawPlaces = () => {
    const numbered = maps.map((map, n) =>
      drawPlaces(map, places[n].clearLayers(), content.plans[n], chosen(), content.base.towns));
    document.querySelector(".hint").textContent = numbered.every(Boolean)
      ? "Click a truck to see it alone."
      : "Click a truck or zoom in to see the stop numbers.";
  };
  const redraw = () => {
    content.plans.forEach((plan, n) => drawLegs(legs[n].clearLayers(), plan, chosen()));
    redrawPlaces();
  };

  document.body.classList.toggle("dark", content.dark);
  document.body.style.setProperty("--plans", maps.length);
  growWhenStacked(maps.length);
  document.body.prepend(...content.plans.map((plan, n) => {
    const title = element("plan-title", plan.name);
    title.style.borderColor = plan.colour;
    title.style.setProperty("--place", 2 * n);
    maps[n].getContainer().style.setProperty("--place", 2 * n + 1);
    return title;
  }));
  document.body.append(buildLegend(content, picked, redraw));
  for (const map of maps) {
    drawBaseMap(map, content.base);
    if (content.tiles) drawStreets(map, content.tiles);
    // The wheel scrolls the page around the map, until the map has been clicked.
    map.scrollWheelZoom.disable();
    map.on("mousedown", () => map.scrollWheelZoom.enable());
  }

  // A map in a hidden tab has no size yet: fit it when it first gets one.
  let fitted = false;
  const fit = () => {
    maps.forEach((map) => map.invalidateSize({ pan: false }));
    if (fitted || !maps[0].getSize().x || !maps[0].getSize().y) return;
    fitted = true;
    const view = { padding: [36, 36], maxZoom: 12, animate: false };
    maps.forEach((map) => map.fitBounds(content.bounds, view));
    keepInStep(maps);
    redraw();
    let waiting;
    maps.forEach((map) => map.on("moveend", () => {
      clearTimeout(waiting);
      waiting = setTimeout(redrawPlaces, 60);
    }));
  };
  new ResizeObserver(fit).observe(maps[0].getContainer());
  fit();
}
