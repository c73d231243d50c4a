// Positions arrive as shares of the chart's width and height, from the lower left.
#import "style.typ": *

#let legend(plans) = plans.map(((name, colour)) => box[#dot(colour) #name]).join(h(14pt))

#let bar-groups(groups, plans, thick: 10pt, across: 2) = grid(
  columns: (1fr,) * across, column-gutter: 18pt, row-gutter: 11pt,
  ..groups.map(group => stack(spacing: 3pt, block(inset: (bottom: 2pt), text(weight: 600, group.title)),
    ..group.bars.zip(plans).map((((share, words), (_, colour))) => stack(
      dir: ltr, spacing: 4pt,
      rect(width: share * (100% - 66pt), height: thick, fill: rgb(colour)),
      box(height: thick, align(horizon, text(size: 9pt, words))),
    )),
  )),
)

#let at(x, y, body) = place(top + left, dx: x * 100%, dy: (1 - y) * 100%, body)
#let around(x, y, body, side: center + horizon) = at(x, y, move(
  dx: -50pt, dy: -50pt, box(width: 100pt, height: 100pt, align(side, body)),
))

#let caption(below, body) = at(0, 0, move(dy: below, box(width: 100%, align(center, small(body)))))

// `body` takes the size of the area within the axes.
#let plot(size, ticks, below, body) = {
  let margin = calc.max(..ticks.map(((_, words)) => words.len())) * 4.4pt + 8pt
  let inner = (width: size.width - margin, height: size.height - below - 4pt)
  pad(left: margin, top: 4pt, block(..inner, {
    for (y, words) in ticks {
      at(0, y, line(length: 100%, stroke: 0.4pt + rule))
      around(0, y, move(dx: -55pt, small(words.replace("-", "−"))), side: right + horizon)
    }
    body(inner)
  }))
}

#let order-gaps(chart, plans, size) = {
  let count = calc.max(1, ..chart.series.map(array.len))
  let upright = chart.labels.len() * calc.max(2, ..chart.labels.map(str.len)) * 5pt > size.width - 40pt
  let longest = if upright { calc.max(..chart.labels.map(name => name.clusters().len())) } else { 2 }
  let (labels-end, names-high) = (8pt + longest * 4pt, if chart.customers.len() > 0 { 28pt } else { 0pt })
  plot(size, chart.ticks, labels-end + names-high, inner => {
    for (low, high, _) in chart.bands {
      at(0, high, rect(width: 100%, height: (high - low) * 100%, fill: muted.transparentize(87%)))
    }
    let width = calc.min(0.03, 0.76 / count / plans.len())
    for (index, heights) in chart.series.enumerate() {
      let colour = rgb(plans.at(index).last())
      if chart.labels.len() == 0 {
        // Too many for bars: one stepped line through the sorted orders.
        let steps = heights.enumerate().map(((order, y)) => (order, order + 1).map(x => (x / count * 100%, (1 - y) * 100%))).join()
        place(top + left, curve(stroke: 1.4pt + colour, curve.move(steps.first()), ..steps.slice(1).map(curve.line)))
      } else {
        for (order, y) in heights.enumerate() {
          let x = (order + 0.5) / count + (index - plans.len() / 2) * width
          at(x, calc.max(y, chart.zero), rect(width: width * 100%, height: calc.abs(y - chart.zero) * 100%, fill: colour))
        }
      }
    }
    at(0, chart.zero, line(length: 100%, stroke: 0.5pt + muted))
    for (order, name) in chart.labels.enumerate() {
      let label = rotate(if upright { -90deg } else { 0deg }, reflow: true, text(size: 7.5pt, fill: muted, name))
      around((order + 0.5) / count, 0, move(dy: 54pt, label), side: center + top)
    }
    for (order, name) in chart.customers.enumerate() {
      let words = text(size: 7.5pt, hyphenate: true, par(leading: 3.5pt, name.split(" ").map(box).join(" ")))
      at(order / count, 0, move(dy: labels-end - 4pt, box(
        width: inner.width / count, height: names-high, inset: 1.5pt, clip: true, align(center, words),
      )))
    }
    caption(6pt, chart.caption)
  })
}

#let bands-key(chart) = for (_, _, words) in chart.bands {
  block(above: 4pt, small[#box(rect(width: 12pt, height: 6pt, fill: muted.transparentize(80%))) #words])
}

#let tradeoff(chart, size) = plot(size, chart.ticks, 28pt, inner => {
  let spot(point) = (point.at(0) * inner.width, (1 - point.at(1)) * inner.height)
  for (x, words) in chart.columns { around(x, 0, move(dy: 8pt, small(words))) }
  caption(19pt)[Different trucks per customer, on average: fewer →]
  for (a, b) in chart.line.windows(2) { place(line(start: spot(a), end: spot(b), stroke: 0.8pt + muted)) }
  for (x, y, name, colour) in chart.points { around(x, y, dot(colour, size: if name != "" { 9pt } else { 4.5pt })) }
  let named = chart.points.filter(point => point.at(2) != "")
  // The line is kept clear by points along it.
  let steps = calc.ceil(150 / chart.line.len())
  let along = chart.line.windows(2).map(((a, b)) => range(steps).map(n => a.zip(b).map(((p, q)) => p + (q - p) * n / steps))).join(default: ())
  let taken = named.map(point => square-around(..spot(point), 4pt)) + along.map(point => square-around(..spot(point), 1pt))
  labelled(inner, named.map(point => (..spot(point), 7pt, box(fill: white, outset: 1.5pt, text(size: 9pt, weight: 600, point.at(2))))), taken: taken, needed: true, diagonal: true).first()
})
