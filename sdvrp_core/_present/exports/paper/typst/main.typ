#import "style.typ": *
#import "summary.typ": summary
#import "run_sheet.typ": run-sheet

#let content = json(bytes(sys.inputs.content))

#set document(title: content.title)
#set text(font: "Source Sans Pro", size: 10pt, fill: ink, hyphenate: false, ligatures: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(paper: "a4", margin: (x: 17mm, top: 17mm, bottom: 20mm), footer: context small[
  #content.title #h(1fr) #content.made #h(14pt) #counter(page).display("1 / 1", both: true)
])
#show heading.where(level: 1): set text(size: 19pt)
#show heading.where(level: 2): set text(size: 13pt)
#show heading.where(level: 2): set block(above: 17pt, below: 9pt)
// A long name without spaces breaks anywhere, rather than run over its neighbours.
#show regex("\\S{15,}"): word => box(word.text.clusters().map(box).join())

#if content.record != none {
  let (name, record) = content.record
  pdf.attach(name, bytes(record), mime-type: "application/json", description: "What these run sheets say")
}
#if content.summary != none { summary(content.summary, content.made, content.full_lists) }
#for (index, sheet) in content.run_sheets.enumerate() {
  if index > 0 or content.summary != none { pagebreak() }
  run-sheet(sheet)
}
