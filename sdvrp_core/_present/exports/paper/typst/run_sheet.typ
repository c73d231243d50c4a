// Sheets are often printed in black and white, so nothing is told by colour alone.
#import "style.typ": *

#let blank(width) = box(width: width, line(length: 100%, stroke: 0.5pt + muted))
#let lines(..all) = all.pos().filter(line => line not in ("", none)).join(linebreak())
#let minor(words) = if words not in ("", none) { text(size: 9.5pt, words) }
// A line ends after the street, and not between postcode and town.
#let address(words) = if words not in ("", none) { minor(words.split(", ").map(box).join(", ")) }
#let badge(words) = box(fill: ink, inset: (x: 3pt), outset: (y: 2.5pt), text(size: 8pt, weight: 700, fill: white, words))

#let cells(row, tall) = if "event" in row {
  ([], strong(row.time), table.cell(colspan: 5, row.event))
} else {
  let below = row.pauses
  if row.mark != none { below.insert(0, [#badge(row.mark) #if row.was != none [Was: #row.was]]) }
  let cell = table.cell.with(fill: if row.mark != none { warm }, breakable: false)
  let main = cell.with(stroke: if below.len() > 0 { (bottom: none) } else { (:) })
  (
    main(strong(row.number)), main(strong(row.time)),
    main(lines(row.depot, [#strong(row.load) #minor(row.product)], ..row.about_load.map(minor))),
    main(strong(row.unload_at)),
    main(lines(strong(row.customer), address(row.address), minor[Order #row.order])),
    main(lines(..row.window.map(minor))),
    main(inset: 4pt, rect(width: 100%, height: tall, stroke: 0.5pt + muted, fill: white)),
  )
  if below.len() > 0 {
    let note = cell.with(inset: (top: 1pt, bottom: 6pt))
    (note[], note(colspan: 6, text(size: 9pt, lines(..below))))
  }
}

#let contents(sheet) = {
  set text(size: 11pt)
  grid(
    columns: (1fr, auto), align: (left + bottom, right + bottom), row-gutter: 10pt, column-gutter: 12pt,
    heading(level: 1)[Run sheet: #sheet.truck],
    text(size: 13pt, if sheet.date == none [Date: #blank(4cm)] else { strong(sheet.date) }),
    text(size: 13pt)[Driver: #if sheet.driver == none { blank(5cm) } else { strong(sheet.driver) }],
    box(width: 75mm, minor[Plan: #sheet.plan]),
  )
  block(above: 9pt, below: 9pt, line(length: 100%, stroke: 3pt + rgb(sheet.truck_colour)))
  par(strong(sheet.facts))
  for notice in sheet.notices {
    if notice.urgent {
      block(width: 100%, inset: 8pt, fill: warm, stroke: 1.2pt + ink, lines(strong(notice.title), ..notice.lines))
    } else { par(minor[#notice.title.]) }
  }
  if sheet.rows.len() == 0 { return }
  let crowded = sheet.rows.len() > 10
  table(
    columns: (auto, auto, 2.7fr, auto, 3.3fr, 2.4fr, 3.2fr),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
    inset: (x: 4pt, y: if crowded { 4.5pt } else { 8pt }),
    table.header(..("Trip", "Load", "From", "Unload", "Customer and address", "Window", "Received: name, signature").map(small)),
    ..sheet.rows.map(row => cells(row, if crowded { 32pt } else { 50pt })).flatten(),
  )
  if sheet.note != none { small(sheet.note) }
  block(above: if crowded { 16pt } else { 30pt }, minor[Driver’s signature: #blank(6cm) #h(1fr) Remarks: #blank(6.5cm)])
}

// Measuring costs as much as typesetting, and a few rows always fit.
#let run-sheet(sheet) = if sheet.rows.len() <= 5 { contents(sheet) } else { one-page(contents(sheet)) }
