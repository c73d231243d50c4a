// Places arrive in km east and south of the centre.
#import "style.typ": *

#let water = rgb("#D6E6F2")
#let most-numbered = 50
#let most-towns = 10

#let depot-mark(kind) = {
  let look = (fill: ink, stroke: 0.6pt + white)
  if kind == "factory" { square(size: 8pt, ..look) }
  else if kind == "rail" { rotate(45deg, square(size: 6pt, ..look)) }
  else { polygon.regular(size: 10pt, vertices: 3, ..look) }
}

#let customer-mark(trucks, is-short, colour, numbered: true) = {
  let fill = if is-short { ink } else if trucks > 1 { colour } else { white }
  let words = if is-short [!] else [#trucks]
  let plain = trucks <= 1 and not is-short
  circle(
    radius: if numbered { 4.6pt } else if plain { 1.4pt } else { 2.4pt }, inset: 0pt,
    fill: fill, stroke: 0.5pt + if plain { colour } else { white },
    if numbered { align(center + horizon, text(size: 7pt, weight: 700, fill: if plain { ink } else { white }, words)) },
  )
}

// Each of these spots, moved a little where its mark would hide one before it.
#let spread-out(spots, kept-clear) = {
  let moves = ((0pt, 0pt),) + (4pt, 8pt, 12pt).map(far => range(8).map(n => (far * calc.cos(n * 45deg), far * calc.sin(n * 45deg)))).join()
  let placed = kept-clear
  for (x, y) in spots {
    let is-clear(move) = placed.all(((a, b)) => calc.norm((x + move.first() - a).pt(), (y + move.last() - b).pt()) > 8)
    let (dx, dy) = (moves.find(is-clear), moves.first()).find(move => move != none)
    placed.push((x + dx, y + dy))
  }
  placed.slice(kept-clear.len())
}

#let route-map(maps, plan, colour, size) = {
  let km = calc.min((size.width - 30pt) / maps.size.first(), (size.height - 34pt) / maps.size.last())
  let spot(point) = (size.width / 2 + point.at(0) * km, size.height / 2 + point.at(1) * km)
  let path(points, ..look) = place(top + left, curve(
    ..look, curve.move(spot(points.first())), ..points.slice(1).map(point => curve.line(spot(point))),
  ))
  let centred((x, y), mark) = place(top + left, dx: x - 10pt, dy: y - 10pt, box(width: 20pt, height: 20pt, align(center + horizon, mark)))
  let numbered = plan.customers.len() <= most-numbered
  let spots = plan.customers.map(spot)
  if numbered { spots = spread-out(spots, plan.depots.map(spot)) }
  let step = (5000, 2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2, 1).find(step => step == 1 or step * km < size.width / 4)
  block(..size, clip: true, fill: water, stroke: 0.5pt + rule, {
    for ring in maps.land { path(ring, fill: rgb("#F8F8F5"), stroke: 0.5pt + rgb("#B9C0C8")) }
    for ring in maps.lakes { path(ring, fill: water, stroke: none) }
    let pen = if numbered { 0.7pt + colour.transparentize(25%) } else { 0.25pt + colour.transparentize(55%) }
    for route in plan.routes { path(route, stroke: pen) }
    // What matters most is drawn last, on top.
    for (at, (_, _, trucks, is-short)) in spots.zip(plan.customers).sorted(key: ((_, c)) => if c.last() { 99 } else { c.at(2) }) {
      centred(at, customer-mark(trucks, is-short, colour, numbered: numbered))
    }
    for depot in plan.depots { centred(spot(depot), depot-mark(depot.at(3))) }

    let taken = plan.depots.map(depot => square-around(..spot(depot), 3pt))
    let customers = spots.map(at => square-around(..at, if numbered { 3.5pt } else { 1pt }))
    if numbered { taken += customers }
    taken.push((0pt, size.height - 16pt, size.width / 4 + 36pt, size.height))
    let backed(words) = box(fill: white.transparentize(20%), outset: 1.2pt, radius: 1pt, words)
    let names = plan.depots.map(depot => (..spot(depot), 7pt, backed(text(size: 7.5pt, weight: 600, depot.at(2)))))
    names += spots.zip(plan.names).map(((at, name)) => (..at, 7pt, backed(text(size: 7pt, name))))
    let (drawn, taken) = labelled(size, names, taken: taken)
    drawn
    let in-view(town) = calc.abs(town.at(0)) * km < size.width / 2 and calc.abs(town.at(1)) * km < size.height / 2
    let towns = maps.towns.filter(in-view)
    towns = towns.slice(0, calc.min(most-towns, towns.len()))
    labelled(size, towns.map(town => (..spot(town), 2pt, text(size: 7pt, fill: muted, style: "italic", town.at(2)))), taken: taken + customers).first()
    place(bottom + left, dx: 5pt, dy: -5pt, text(size: 7pt, fill: muted)[#box(line(length: step * km, stroke: 1pt + muted), baseline: -2pt) #step km])
  })
}

#let route-maps(maps, plans, size) = {
  let count = maps.plans.len()
  let across = if count == 4 { 2 } else { count }
  let (down, gap, title) = (count / across, 8pt, 15pt)
  let each = (width: (size.width + gap) / across - gap, height: (size.height + gap) / down - gap - title)
  grid(columns: across, gutter: gap, ..maps.plans.zip(plans).map(((plan, (name, colour))) => stack(
    box(width: each.width, height: title, clip: true, inset: (top: 2pt), text(size: 9pt, par(leading: 12pt)[#dot(colour) #strong(name)])),
    route-map(maps, plan, rgb(colour), each),
  )))
}

#let map-key(maps) = {
  let customers = maps.plans.map(plan => plan.customers).join()
  let kinds = maps.plans.map(plan => plan.depots.map(array.last)).join()
  let numbered = maps.plans.first().customers.len() <= most-numbered
  let entry(mark, words) = box[#box(height: 6pt, align(horizon, mark))#h(4pt)#words]
  let customer(trucks, is-short) = customer-mark(trucks, is-short, muted, numbered: numbered)
  let entries = (entry(line(length: 12pt, stroke: 0.7pt + muted))[A truck’s way, loaded],)
  if numbered { entries.push(entry(customer(2, false))[A customer, and the different trucks that it sees]) } else {
    entries += (entry(customer(1, false))[Customer with one truck], entry(customer(2, false))[With several])
  }
  if customers.any(array.last) { entries.push(entry(customer(0, true))[Left short]) }
  for (kind, words) in (factory: [Factory], rail: [Rail depot], yard: [Yard]) {
    if kind in kinds { entries.push(entry(depot-mark(kind), words)) }
  }
  small(entries.join(h(10pt)))
  block(above: 5pt, text(size: 6.5pt, fill: muted)[Base map: #maps.credit])
}
