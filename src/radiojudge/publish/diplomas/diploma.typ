#import "ornament.typ": frame, gold, medallion, navy, paper

#let data = json(bytes(sys.inputs.data))
#let (width, height) = if data.landscape { (297mm, 210mm) } else { (210mm, 297mm) }
#let margin = data.margin_mm * 1mm
#let column = width - 2 * margin
#let (ink, accent) = if data.dark { (white, gold.lighten(55%)) } else { (navy, gold.darken(12%)) }

#set document(title: data.heading + ": " + data.name, date: none)
#set text(font: "Libertinus Serif", size: 14pt, fill: ink, lang: data.language, hyphenate: false)
#set par(leading: 0.5em)
#set block(spacing: 0pt)
#set page(
  width: width,
  height: height,
  margin: margin,
  fill: paper,
  background: if data.background == none { box(width: width, height: height, frame(width, height)) } else {
    image(data.background, width: 100%, height: 100%, fit: "cover")
  },
)

// Smaller type to stay on one line; past `least` of the size the text wraps, but no word ever sticks out.
#let fitted(size, words, least: 0.62, room: column, ..look) = context {
  let share(words) = room / calc.max(measure(text(size, words, ..look)).width, 1pt) * 0.99
  let widest-word = calc.min(..words.split(" ").map(share))
  block(width: room, text(size * calc.min(1, calc.max(share(words), least), widest-word), words, ..look))
}
#let lines(gap, ..parts) = stack(spacing: gap, ..parts.pos().filter(part => part != none))
#let rule = box(grid(
  columns: (28mm, auto, 28mm),
  gutter: 2.5mm,
  align: horizon,
  line(length: 100%, stroke: 0.6pt + accent),
  rotate(45deg, square(size: 1.8mm, fill: accent)),
  line(length: 100%, stroke: 0.6pt + accent),
))

#let name = fitted(
  if data.recipient == "team" { 32pt } else if data.recipient == "coach" { 24pt } else { 46pt },
  data.name,
  weight: "bold",
  // Figures as tall as the capitals of a call.
  features: ("case",),
)
#let people = if data.people.len() > 4 or data.recipient == "team" {
  fitted(15pt, data.people.join(", "), least: 1)
} else if data.people.len() > 0 {
  // A crew's names are all of one size.
  context {
    let size = if data.people.len() == 1 { 24pt } else { 19pt }
    let widest = calc.max(..data.people.map(person => measure(text(size, person)).width), 1pt)
    let shared = size * calc.clamp(column / widest * 0.99, 0.62, 1)
    lines(3.4mm, ..data.people.map(person => fitted(shared, person, least: 1)))
  }
}
#let groups = (
  if data.organisers.len() > 0 {
    lines(2.5mm, ..data.organisers.map(name => fitted(11.5pt, upper(name), least: 0.8, tracking: 1.2pt)))
  },
  if data.logo != none { image(data.logo, height: 30mm, width: 70mm, fit: "contain") } else if data.background == none {
    medallion(data.place)
  },
  lines(6mm, fitted(58pt, upper(data.heading), fill: accent, weight: "semibold", tracking: 5pt), rule),
  lines(
    6mm,
    text(16pt, style: "italic", data.lead),
    ..if data.recipient == "coach" { (people, name) } else { (name, people) },
    if data.origin != "" { fitted(14pt, data.origin, style: "italic") },
  ),
  lines(
    4.5mm,
    if data.merit != "" { fitted(29pt, data.merit, fill: accent, weight: "semibold") },
    if data.table != "" { fitted(15pt, data.table, least: 0.9) },
    if data.awards.len() > 0 {
      let size = if data.merit == "" { 21pt } else { 15pt }
      fitted(size, data.awards.join(" · "), least: 0.85, fill: accent, weight: "semibold")
    },
    fitted(14pt, data.result),
  ),
  lines(3.5mm, fitted(19pt, data.contest, least: 0.75, weight: "semibold"), text(13pt, data.days)),
).filter(group => group != none)

#let signature-width = calc.min(58mm, column / data.signatories.len() - 6mm)
#let signature(person) = lines(
  1.8mm,
  box(height: 11mm, if person.signature != none {
    image(person.signature, height: 100%, width: signature-width, fit: "contain")
  }),
  line(length: signature-width, stroke: 0.5pt + ink),
  fitted(11pt, person.post, least: 0.85, room: signature-width, style: "italic"),
  if person.name != "" { fitted(12pt, person.name, least: 0.85, room: signature-width) },
)
#let foot = lines(
  5mm,
  grid(columns: data.signatories.map(_ => 1fr), align: top + center, ..data.signatories.map(signature)),
  fitted(10pt, (data.issued, data.notice).filter(part => part != "").join(" · ", default: "")),
)

#set align(center)
#context {
  let room = height - 2 * margin - measure(foot, width: column).height - 3mm
  let used = groups.map(group => measure(group, width: column).height).sum()
  let gap = calc.max(6mm, calc.min((room - used) / groups.len(), 15mm))
  // Whatever is still too tall shrinks as a whole, so there is never a second page.
  let shrink = calc.min(1, room / (used + gap * (groups.len() - 1)))
  let body = scale(shrink * 100%, reflow: true, block(width: column, lines(gap, ..groups)))
  block(height: room, width: 100%, align(horizon, body))
  place(bottom + center, block(width: column, foot))
}
