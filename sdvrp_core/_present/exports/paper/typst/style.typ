#let ink = rgb("#1F2933")
#let muted = rgb("#5F6B78")
#let rule = rgb("#D5DAE0")
#let panel = rgb("#F3F6F9")
#let warm = rgb("#FDF1DC")
#let small(body) = text(size: 8.5pt, fill: muted, body)
#let dot(colour, size: 7pt) = box(circle(width: size, fill: rgb(colour)))

// Shrinks what is too long for one page; what would become unreadable runs on instead.
#let one-page(body) = layout(page => {
  let fits(share) = measure(block(width: page.width / share, body)).height * share <= page.height
  let share = (1.0, 0.92, 0.84, 0.76, 0.68, 0.6).find(fits)
  if share in (none, 1.0) { body } else {
    scale(share * 100%, origin: top + left, reflow: true, block(width: page.width / share, body))
  }
})

// Exactly one page, and a full one. `body` takes the height that is to spare, or none while it is
// being measured. What is too long shrinks.
#let full-page(body) = layout(page => {
  let height(share) = measure(block(width: page.width / share, body(none))).height
  let share = (1.0, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6).find(share => height(share) * share <= page.height)
  if share == none { share = page.height / height(0.6) }
  let size = (width: page.width / share, height: page.height / share)
  place(top + left, scale(share * 100%, origin: top + left, box(..size, body(size.height - height(share)))))
})

// A picture on such a page. `draw` takes its width and height.
#let picture(least, most, spare, draw) = if spare == none { block(height: least) } else {
  block(width: 100%, height: calc.min(most, least + spare), layout(draw))
}

// Writes each (x, y, distance, words) beside its point, on the first side that is free of `taken`
// and of the others. With no such side it is left out, unless `needed`.
#let labelled(size, labels, taken: (), needed: false, diagonal: false) = {
  let drawn = for (x, y, gap, words) in labels {
    let (width, height) = measure(words)
    let sides = ((x + gap, y - height / 2), (x - gap - width, y - height / 2), (x - width / 2, y - gap - height), (x - width / 2, y + gap))
    let corners = ((x + gap, y + gap), (x - gap - width, y - gap - height))
    let spots = if diagonal { corners + sides } else { sides + corners }
    spots = spots.map(((left, top)) => (left, top, left + width, top + height))
    let inside = spots.filter(a => a.at(0) > 2pt and a.at(1) > 2pt and a.at(2) < size.width - 2pt and a.at(3) < size.height - 2pt)
    let apart(a, b) = a.at(2) + 1pt < b.at(0) or b.at(2) + 1pt < a.at(0) or a.at(3) + 2pt < b.at(1) or b.at(3) + 2pt < a.at(1)
    let spot = inside.find(a => taken.all(b => apart(a, b)))
    if spot == none and needed { spot = (inside + spots).first() }
    if spot != none {
      taken.push(spot)
      place(top + left, dx: spot.at(0), dy: spot.at(1), words)
    }
  }
  (drawn, taken)
}
#let square-around(x, y, reach) = (x - reach, y - reach, x + reach, y + reach)
