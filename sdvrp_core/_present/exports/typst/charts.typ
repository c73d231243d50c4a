// Positions arrive as shares of the chart's width and height, from the lower left.
#import "style.typ": *

#let legend(plans) = plans.map(((name, colour)) => box[#dot(colour) #name]).join(h(14pt))

#let bar-groups(groups, plans) = grid(
  columns: (1fr, 1fr), column-gutter: 18pt, row-gutter: 11pt,
  ..groups.map(group => stack(spacing: 3pt, block(inset: (bottom: 2pt), text(weight: 600, group.title)),
    ..group.bars.zip(plans).map((((share, words), (_, colour))) => stack(
      dir: ltr, spacing: 4pt,
      rect(width: share * 68%, height: 11pt, fill: rgb(colour)),
      align(horizon, text(size: 9pt, words)),
    )),
  )),
)

#let at(x, y, body) = place(top + left, dx: x * 100%, dy: (1 - y) * 100%, body)
#let around(x, y, body, side: center + horizon) = at(x, y, move(
  dx: -50pt, dy: -50pt, box(width: 100pt, height: 100pt, align(side, body)),
))

#let caption(below, body) = at(0, 0, move(dy: below, box(width: 100%, align(center, small(body)))))

#let plot(height, ticks, below, body) = pad(left: calc.max(..ticks.map(((_, words)) => words.len())) * 4.4pt + 8pt, bottom: below, block(width: 100%, height: height, {
  for (y, words) in ticks {
    at(0, y, line(length: 100%, stroke: 0.4pt + rule))
    around(0, y, move(dx: -55pt, small(words)), side: right + horizon)
  }
  body
}))

#let order-gaps(chart, plans) = {
  let count = calc.max(1, ..chart.series.map(array.len))
  let longest = calc.max(2, ..chart.labels.map(name => name.clusters().len()))
  plot(165pt, chart.ticks, 8pt + longest * 4pt, {
    for (low, high, _) in chart.bands {
      at(0, high, rect(width: 100%, height: (high - low) * 100%, fill: muted.transparentize(87%)))
    }
    let width = calc.min(0.03, 0.76 / count / plans.len())
    for (index, heights) in chart.series.enumerate() {
      for (order, y) in heights.enumerate() {
        let x = (order + 0.5) / count + (index - plans.len() / 2) * width
        let size = (width: width * 100%, height: calc.abs(y - chart.zero) * 100%)
        at(x, calc.max(y, chart.zero), rect(..size, fill: rgb(plans.at(index).last())))
      }
    }
    at(0, chart.zero, line(length: 100%, stroke: 0.5pt + muted))
    for (order, name) in chart.labels.enumerate() {
      let upright = rotate(-90deg, reflow: true, text(size: 7.5pt, fill: muted, name))
      around((order + 0.5) / count, 0, move(dy: 54pt, upright), side: center + top)
    }
    caption(6pt, chart.caption)
  })
  for (_, _, words) in chart.bands {
    block(above: 4pt, small[#box(rect(width: 12pt, height: 6pt, fill: muted.transparentize(80%))) #words])
  }
}

#let tradeoff(chart) = plot(185pt, chart.ticks, 28pt, {
  for (x, words) in chart.columns { around(x, 0, move(dy: 8pt, small(words))) }
  caption(19pt)[Customer–truck pairs: fewer different trucks →]
  for (a, b) in chart.points.windows(2) {
    let spot(point) = (point.x * 100%, (1 - point.y) * 100%)
    place(line(start: spot(a), end: spot(b), stroke: 0.8pt + muted))
  }
  for point in chart.points {
    let named = point.name != ""
    around(point.x, point.y, dot(point.colour, size: if named { 9pt } else { 4.5pt }))
    // The curve rises to the right, so there is room below its start, and above to the left.
    let (dx, dy) = if point == chart.points.first() { (0pt, 12pt) } else { (-28pt, -12pt) }
    if named { around(point.x, point.y, move(dx: dx, dy: dy, text(size: 9pt, weight: 600, point.name))) }
  }
})
