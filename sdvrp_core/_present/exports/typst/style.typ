#let ink = rgb("#1F2933")
#let muted = rgb("#5F6B78")
#let rule = rgb("#D5DAE0")
#let panel = rgb("#F3F6F9")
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
