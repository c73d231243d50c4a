#import "style.typ": *
#import "charts.typ": bands-key, bar-groups, legend, order-gaps, tradeoff
#import "maps.typ": map-key, route-maps

#let most-warnings = 3
#let most-short = 5
#let callout(body, fill: none, edge: none) = block(width: 100%, fill: fill, inset: 9pt, stroke: (left: 3pt + edge), body)
#let ruled(x, y) = (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule })
#let first(items, most) = items.slice(0, calc.min(most, items.len()))
#let and-more(count, full-lists) = [And #count more. #if full-lists [The whole list follows this summary.] else [The workbook lists them all.]]

#let figures(content) = table(
  columns: (auto, ..content.plans.map(_ => 1fr)),
  align: (x, y) => bottom + if x == 0 { left } else { right },
  stroke: ruled,
  inset: (x: 5pt, y: 5pt),
  table.header([], ..content.plans.map(((name, colour)) => [#dot(colour) #strong(name)])),
  ..content.rows.map(((label, cells, best)) => (
    label, ..cells.enumerate().map(((index, cell)) => if index == best { strong(cell) } else { cell }),
  )).flatten(),
)

#let short-orders(headings, rows) = text(size: 8.5pt, table(
  columns: headings.map(name => if name in ("Cause", "Remedy") { 3fr } else { 1fr }),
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
  callout(fill: panel, edge: rgb("#0072B2"), {
    par(text(size: 13.5pt, weight: 600, content.answer))
    if content.advice != none { par(text(size: 11.5pt, content.advice)) }
  })
  if content.warnings.len() > 0 {
    let shown = first(content.warnings, most-warnings)
    let rest = content.warnings.len() - shown.len()
    if rest > 0 { shown.push(and-more(rest, full-lists)) }
    callout(fill: warm, edge: rgb("#E69F00"), text(size: 9pt, shown.map(par).join()))
  }
  figures(content)
  if content.maps == none {
    heading(level: 2)[At a glance]
    let rows = calc.ceil(content.key_figures.len() / 2) * content.plans.len()
    bar-groups(content.key_figures, content.plans, thick: 10pt + if spare == none { 0pt } else { calc.min(20pt, spare / rows) })
  } else {
    heading(level: 2)[Routes]
    let rows = if content.maps.plans.len() == 4 { 1.6 } else { 1 }
    picture(rows * 190pt, 400pt, spare, size => route-maps(content.maps, content.plans, size))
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
    picture(110pt, 230pt, each, size => tradeoff(content.tradeoff, size))
  }
  if content.customers.len() > 0 {
    heading(level: 2)[How many different trucks customers see]
    bar-groups(content.customers, content.plans)
  }
  heading(level: 2)[Surplus (+) and remainder (−) of each order]
  picture(110pt, 300pt, each, size => order-gaps(content.orders, content.plans, size))
  bands-key(content.orders)
  let (headings, ..short) = content.short_orders
  if short.len() > 0 {
    heading(level: 2)[Short orders]
    short-orders(headings, first(short, most-short))
    if short.len() > most-short { block(above: 6pt, small(and-more(short.len() - most-short, full-lists))) }
  }
  if content.dry_run.len() > 0 {
    heading(level: 2)[Dry run: if times vary]
    for line in content.dry_run { block(above: 6pt, text(size: 9.5pt, line)) }
  }
  heading(level: 2)[How this was worked out]
  small((..content.method, ..if content.maps != none { ([Base map: #content.maps.credit.],) }).join(" "))
}

// With `full-lists`, what the two pages had no room for follows them.
#let summary(content, made, full-lists) = {
  full-page(front.with(content, made, full-lists))
  pagebreak()
  full-page(back.with(content, full-lists))
  if full-lists and content.warnings.len() > most-warnings {
    pagebreak()
    heading(level: 1)[All warnings]
    list(..content.warnings)
  }
  let (headings, ..short) = content.short_orders
  if full-lists and short.len() > most-short {
    pagebreak()
    heading(level: 1)[Short orders]
    short-orders(headings, short)
  }
}
