#let data = json(bytes(sys.inputs.data))
#let words = data.words

#set document(title: words.heading + ". " + data.title, date: none)
#set text(font: "Libertinus Serif", size: 10pt, lang: data.language, hyphenate: false)
#set par(leading: 0.45em)
#set page(
  paper: "a4",
  flipped: true,
  margin: (x: 15mm, top: 20mm, bottom: 17mm),
  // A page that starts in the middle of a table names it.
  header: context {
    let earlier = query(selector(heading).before(here()))
    let next = query(selector(heading).after(here())).at(0, default: none)
    let at = if next != none { next.location().position() }
    if earlier.len() > 0 and (at == none or at.page > here().page() or at.y > 23mm) {
      text(9pt, style: "italic")[#earlier.last().body (#words.continued)]
    }
  },
  footer: text(8pt, grid(
    columns: (1fr, auto, 18mm),
    column-gutter: 5mm,
    [#data.title · #data.stage],
    raw(data.fingerprint.slice(0, 16)),
    align(right)[#words.page #context counter(page).display()],
  )),
)
#show heading: set text(11.5pt)
#show heading: set block(above: 1.5em, below: 0.7em)

// Columns of words share the width that the narrow ones leave.
#let width(column) = if column.width > 20 { column.width * 1fr } else { column.width * 1.85mm }

#let cells(row) = {
  let lines = calc.max(..row.map(cell => if type(cell) == array { cell.len() } else { 1 }))
  if lines == 1 { return row.flatten() }
  // A crew stays on one page; a large team may go on to the next.
  let spanning = table.cell.with(rowspan: lines, breakable: lines > 12)
  let part(cell, line) = table.cell(
    stroke: (top: if line > 0 { none } else { 0.4pt }, bottom: if line < lines - 1 { none } else { 0.4pt }),
    cell.at(line),
  )
  row.map(cell => if type(cell) == array { part(cell, 0) } else { spanning(cell) })
  for line in range(1, lines) { row.filter(cell => type(cell) == array).map(cell => part(cell, line)) }
}

#let listing(it) = {
  heading(it.title)
  if it.note != "" { block(sticky: it.rows.len() > 0, below: 0.7em, it.note) }
  if it.rows.len() > 0 {
    set text(9.5pt)
    table(
      columns: it.columns.map(width),
      align: it.columns.map(column => (left: left, center: center, right: right).at(column.align)),
      stroke: 0.4pt,
      inset: (x: 4pt, y: 4pt),
      table.header(
        ..it.columns.map(column => table.cell(
          fill: luma(235),
          align: center + horizon,
          text(9pt, weight: "bold", column.title),
        )),
      ),
      ..it.rows.map(cells).flatten(),
    )
  }
}

#align(center)[
  #for name in data.organisers { block(spacing: 0.7em, text(11pt, upper(name))) }
  #v(5mm)
  #block(text(22pt, weight: "bold", tracking: 2pt, upper(words.heading)))
  #block(text(15pt, weight: "bold", data.title))
  #block(stroke: 0.6pt, inset: (x: 10pt, y: 6pt), text(11pt, data.stage))
]
#v(3mm)
#table(
  columns: (62mm, 1fr),
  stroke: (x, y) => (bottom: 0.3pt + luma(170)),
  inset: (x: 0pt, y: 4.5pt),
  ..for (name, value) in data.facts { (strong(name), if value == data.fingerprint { raw(value) } else { value }) },
)
#block(above: 0.7em, text(8.5pt, words.fingerprint_note))

#for it in data.panel { listing(it) }
#if data.tables.len() > 0 { pagebreak(weak: true) }
#for it in data.tables + data.records { listing(it) }

#let blank(caption, above) = stack(
  spacing: 3pt,
  box(height: 8mm, align(bottom, above)),
  line(length: 100%, stroke: 0.4pt),
  text(7.5pt, caption),
)
#block(breakable: data.signatures.len() > 8, above: 8mm, {
  grid(
    columns: (85mm, 50mm, 75mm),
    column-gutter: 8mm,
    row-gutter: 3mm,
    align: (left + horizon, center, center),
    ..for (post, name) in data.signatures { (post, blank(words.signature, none), blank(words.full_name, name)) },
  )
  v(3mm)
  words.seal
})
