#import "style.typ": *
#import "charts.typ": bar-groups, legend, order-gaps, tradeoff

#let most-warnings = 4
#let callout(body, fill, edge) = block(width: 100%, fill: fill, inset: 9pt, stroke: (left: 3pt + edge), body)

#let figures(content) = table(
  columns: (auto, ..content.plans.map(_ => 1fr)),
  align: (x, y) => if x == 0 { left } else { right },
  stroke: (x, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
  inset: (x: 5pt, y: 6pt),
  table.header([], ..content.plans.map(((name, colour)) => [#dot(colour) #strong(name)])),
  ..content.rows.map(((label, cells, best)) => (
    label, ..cells.enumerate().map(((index, cell)) => if index == best { strong(cell) } else { cell }),
  )).flatten(),
)

#let summary(content) = {
  one-page({
    heading(level: 1, content.title)
    text(fill: muted, content.facts)
    callout(text(size: 13.5pt, content.headline), panel, rgb("#0072B2"))
    if content.warnings.len() > 0 {
      let shown = content.warnings.slice(0, calc.min(most-warnings, content.warnings.len()))
      let rest = content.warnings.len() - shown.len()
      if rest > 0 { shown.push[And #rest more: the whole list follows this summary.] }
      callout(text(size: 9pt, shown.map(par).join()), rgb("#FDF1DC"), rgb("#E69F00"))
    }
    figures(content)
    if content.plans.len() > 1 {
      v(6pt)
      bar-groups(content.key_figures, content.plans)
    }
    v(6pt)
    for note in content.notes { block(above: 6pt, small(note)) }
  })
  pagebreak()
  one-page({
    legend(content.plans)
    if content.curve != none {
      heading(level: 2)[What fewer different trucks cost]
      par(content.curve.words)
      if content.curve.points.len() > 0 { tradeoff(content.curve) }
    }
    heading(level: 2)[How many different trucks customers see]
    bar-groups(content.customers, content.plans)
    heading(level: 2)[Surplus (+) and remainder (−) of each order]
    order-gaps(content.orders, content.plans)
    if content.dry_run.len() > 0 {
      heading(level: 2)[Dry run: if times vary]
      for line in content.dry_run { par(line) }
      small(content.assumption)
    }
  })
  if content.warnings.len() > most-warnings {
    pagebreak()
    heading(level: 1)[Broken rules and short orders]
    list(..content.warnings)
  }
  let (headings, ..short) = content.short_orders
  if short.len() > 0 {
    pagebreak()
    heading(level: 1)[Short orders]
    set text(size: 8.5pt)
    table(
      columns: headings.map(name => if name in ("Cause", "Remedy") { 2fr } else { 1fr }),
      stroke: (x, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
      table.header(..headings.map(strong)),
      ..short.flatten(),
    )
  }
}
