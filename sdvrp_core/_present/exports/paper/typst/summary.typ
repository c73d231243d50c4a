#import "style.typ": *
#import "charts.typ": bands-key, bar-groups, legend, order-gaps, tradeoff
#import "maps.typ": map-key, route-maps

#let most-warnings = 3
#let most-short = 5
#let callout(body, fill: none, edge: none) = block(width: 100%, fill: fill, inset: 9pt, stroke: (left: 3pt + edge), body)
#let ruled(x, y) = (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule })
#let first(items, most) = items.slice(0, calc.min(most, items.len()))
#let and-more(count, full-lists) = [And #count more. #if full-lists [The whole list follows this summary.] else [The workbook lists them all.]]

#let warnings(all, full-lists) = if all.len() > 0 {
  let shown = first(all, most-warnings)
  if all.len() > most-warnings { shown.push(and-more(all.len() - most-warnings, full-lists)) }
  callout(fill: warm, edge: rgb("#E69F00"), text(size: 9pt, shown.map(line => block(spacing: 7pt, line)).join()))
}

// Each plan after the first has a second column, for its difference from the first.
#let figures(content) = {
  let compared = content.lead_rows.first().differences.len() > 0
  let plan-of(x) = if x == 0 { -1 } else if compared { calc.quo(x, 2) } else { x - 1 }
  let spread(cells, differences) = cells.enumerate().map(((index, cell)) => (
    cell, ..if compared and index > 0 { (differences.at(index - 1),) },
  )).flatten()
  let line(row, size) = (
    row.label,
    ..spread(
      row.cells.enumerate().map(((index, cell)) => if index == row.best { strong(cell) } else { cell }),
      row.differences.map(words => text(size: 9pt, fill: muted, words)),
    ),
  ).map(cell => text(size: size, cell))
  let headings = spread(
    content.plans.enumerate().map(((index, (name, colour))) => {
      if index == content.recommended { text(size: 7.5pt, weight: 700, fill: muted)[RECOMMENDED\ ] }
      [#dot(colour)~#strong(name)]
    }),
    content.plans.map(_ => small[Difference]),
  )
  table(
    columns: (auto, ..spread(content.plans.map(_ => 1.25fr), content.plans.map(_ => 1fr))),
    align: (x, y) => bottom + if x == 0 { left } else { right },
    fill: (x, y) => if plan-of(x) == content.recommended { panel },
    stroke: ruled,
    inset: (x, y) => (x: 4pt, y: if y <= content.lead_rows.len() { 5.5pt } else { 3.8pt }),
    table.header([], ..headings),
    ..content.lead_rows.map(row => line(row, 10pt)).flatten(),
    ..if content.more_rows.len() > 0 {
      (table.hline(stroke: 0.6pt + muted), ..content.more_rows.map(row => line(row, 9pt)).flatten())
    },
  )
}

#let short-orders(headings, rows) = text(size: 8.5pt, table(
  columns: headings.map(name => (Cause: 4fr, Remedy: 3fr, Customer: 1.6fr, Plan: 1.3fr).at(name, default: auto)),
  stroke: ruled,
  inset: 4pt,
  table.header(..headings.map(strong)),
  ..rows.flatten(),
))

#let front(content, made, full-lists, spare) = {
  grid(
    columns: (1fr, auto), align: (left + bottom, right + bottom), column-gutter: 14pt,
    heading(level: 1)[Delivery plan#if content.name != "" [: #content.name]],
    if content.date == none { text(fill: muted, made) } else { text(size: 13pt, strong(content.date)) },
  )
  block(above: 9pt, text(fill: muted, content.facts))
  warnings(content.data_warnings, full-lists)
  callout(fill: panel, edge: rgb("#0072B2"), {
    block(below: 10pt, text(size: 13pt, weight: 600, content.answer))
    if content.advice != none { par(text(size: 11pt)[#strong(content.advice.first()) #content.advice.last()]) }
  })
  warnings(content.faults, full-lists)
  figures(content)
  for note in content.notes { block(above: 6pt, small(note)) }
  if content.maps == none {
    heading(level: 2)[The customers who see the most different trucks]
    let rows = calc.max(1, calc.ceil(content.busiest_customers.len() / 3)) * content.plans.len()
    let more = if spare == none { 0pt } else { calc.min(8pt, spare / rows) }
    bar-groups(content.busiest_customers, content.plans, thick: 9pt + more, across: 3)
  } else {
    heading(level: 2)[Routes]
    let rows = if content.maps.plans.len() == 4 { 1.6 } else { 1 }
    picture(rows * 175pt, 400pt, spare, size => route-maps(content.maps, content.plans, size))
    block(above: 7pt, map-key(content.maps))
  }
  if content.map_message != none { block(above: 10pt, small(content.map_message)) }
}

#let back(content, full-lists, spare) = {
  let charts = if content.tradeoff == none { 1 } else { 2 }
  let each = if spare != none { spare / charts }
  legend(content.plans)
  if content.tradeoff != none or content.tradeoff_words != "" {
    heading(level: 2)[The trade-off: what fewer different trucks cost]
    if content.tradeoff_words != "" { par(content.tradeoff_words) }
  }
  if content.tradeoff != none {
    block(below: 4pt, small[Truck time beyond that of the shortest plan])
    picture(115pt, 230pt, each, size => tradeoff(content.tradeoff, size))
  }
  if content.customers.len() > 0 {
    heading(level: 2)[How many different trucks customers see]
    bar-groups(content.customers, content.plans, across: calc.max(2, content.customers.len()))
  }
  heading(level: 2)[Surplus (+) and remainder (−) of each order]
  picture(115pt, 340pt, each, size => order-gaps(content.orders, content.plans, size))
  bands-key(content.orders)
  let (headings, ..short) = content.short_orders
  if short.len() > 0 {
    heading(level: 2, if short.len() > most-short [The largest shortfalls] else [Short orders])
    short-orders(headings, first(short, most-short))
    if short.len() > most-short { block(above: 6pt, small(and-more(short.len() - most-short, full-lists))) }
  }
  if content.dry_run.len() > 0 {
    heading(level: 2)[Dry run: if times vary]
    for line in content.dry_run { block(above: 7pt, text(size: 9.5pt, line)) }
  }
  heading(level: 2, content.method_title)
  text(size: 8pt, fill: muted, list(spacing: 5.5pt, ..content.method))
}

// With `full-lists`, what the two pages had no room for follows them.
#let summary(content, made, full-lists) = {
  show regex("\\d[\\d.,]* (h \\d\\d min|h|min|t|km)\\b"): box
  full-page(front.with(content, made, full-lists))
  pagebreak()
  full-page(back.with(content, full-lists))
  if full-lists and calc.max(content.data_warnings.len(), content.faults.len()) > most-warnings {
    pagebreak()
    heading(level: 1)[All warnings]
    list(..content.data_warnings, ..content.faults)
  }
  let (headings, ..short) = content.short_orders
  if full-lists and short.len() > most-short {
    pagebreak()
    heading(level: 1)[Short orders]
    short-orders(headings, short)
  }
}
