#let data = json(bytes(sys.inputs.data))

#set document(title: data.title, date: none)
#set text(font: "Libertinus Serif", size: 11pt, lang: data.language, hyphenate: false)
#set par(leading: 0.5em)
#set page(paper: "a4", margin: (x: 20mm, y: 16mm))
// A word too long for its column would run over the next.
#show regex("\S{30,}"): word => word.text.clusters().join(sym.zws)

#let listing(it) = table(
  columns: it.widths.map(width => width * 1fr),
  align: (x, y) => horizon + if y > 0 and it.widths.at(x) > 3 { left } else { center },
  stroke: 0.4pt,
  inset: (x: 5pt, y: if it.roomy { 9pt } else { 4pt }),
  table.header(..it.headings.map(heading => table.cell(fill: luma(235), text(9.5pt, weight: "bold", heading)))),
  ..it.rows.flatten().map(cell => {
    // In this font a zero cannot be taken for the letter O.
    if it.large { text(15pt, font: "DejaVu Sans Mono", weight: "bold", cell) } else { text(10pt, cell) }
  }),
)

#let blank(caption, above) = stack(
  spacing: 3pt,
  block(inset: (top: 4mm), if above == "" { hide[X] } else { above }),
  line(length: 100%, stroke: 0.4pt),
  text(7.5pt, caption),
)

#for sheet in data.sheets {
  pagebreak(weak: true)
  align(center)[
    #block(text(11pt, data.title))
    #block(text(17pt, weight: "bold", sheet.heading))
  ]
  table(
    columns: (50mm, 1fr),
    stroke: (x, y) => (bottom: 0.3pt + luma(170)),
    inset: (x: 0pt, y: 4pt),
    ..for (name, value) in sheet.facts { (strong(name), value) },
  )
  listing(sheet)
  for note in sheet.notes { block(note) }
  for _ in range(sheet.blank_lines) { block(above: 8mm, line(length: 100%, stroke: 0.3pt)) }
  block(breakable: false, above: 4mm, grid(
    columns: (42mm, 40mm, 1fr),
    column-gutter: 6mm,
    row-gutter: 1mm,
    align: (left + horizon, center + bottom, center + bottom),
    ..for (post, name) in sheet.signatures { (post, blank(data.signature, ""), blank(data.full_name, name)) },
  ))
}
