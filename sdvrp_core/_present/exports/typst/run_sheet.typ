#import "style.typ": *

#let cells(row) = if "event" in row {
  ([], strong(row.time), table.cell(colspan: 6, row.event))
} else {
  let lines(first, ..rest) = (first, ..rest.pos().filter(line => line != "").map(line => text(size: 9.5pt, line))).join(linebreak())
  (
    strong(row.number), strong(row.time), lines(row.depot, row.preload), lines(strong(row.load), row.product),
    strong(row.unload_at), lines(strong(row.customer), row.address, [Order #row.order]),
    text(size: 9pt, row.notes.map(note => block(spacing: 6pt, note)).join()),
    rect(width: 11pt, height: 11pt, stroke: 0.6pt + muted),
  )
}

#let contents(sheet) = {
  set text(size: 11pt)
  grid(
    columns: (1fr, 1fr), align: (left + bottom, right + bottom), row-gutter: 9pt, column-gutter: 12pt,
    heading(level: 1)[Run sheet: #sheet.truck], [#dot(sheet.plan_colour) Plan: #strong(sheet.plan)],
    text(size: 13pt)[Driver: #if sheet.driver == none { box(width: 5cm, line(length: 100%, stroke: 0.4pt)) } else { strong(sheet.driver) }],
    sheet.day,
  )
  block(above: 9pt, below: 9pt, line(length: 100%, stroke: 3pt + rgb(sheet.truck_colour)))
  [#strong(sheet.hours) · #sheet.facts]
  let noted = sheet.rows.any(row => row.at("notes", default: ()).len() > 0)
  table(
    columns: (auto, auto, 2fr, 2.1fr, auto, 3.4fr, if noted { 3.3fr } else { auto }, auto),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
    inset: (x: 4pt, y: if sheet.rows.len() > 14 { 4.5pt } else { 9pt }),
    table.header(..("Trip", "Time", "Load at", "Load", "Unload", "Customer", if noted { "Notes" } else { "" }, "Done").map(small)),
    ..sheet.rows.map(cells).flatten(),
  )
  if sheet.note != none { small(sheet.note) }
}

// Measuring costs as much as typesetting, and a few rows always fit.
#let run-sheet(sheet) = if sheet.rows.len() <= 6 { contents(sheet) } else { one-page(contents(sheet)) }
