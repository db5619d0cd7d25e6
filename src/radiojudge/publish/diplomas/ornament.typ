// The frame and the medallion of a diploma that has no background of its own.

#let navy = rgb("#16294d")
#let gold = rgb("#a9802e")
#let paper = rgb("#fdfaf1")

// A band of interlaced waves, as on a banknote.
#let waves(length, height, periods, colour) = box(width: length, height: height, clip: true, {
  let half = length / periods / 2
  for strand in range(6) {
    let start = -half * 2 * strand / 6
    place(curve(
      stroke: 0.35pt + colour,
      curve.move((start, height / 2)),
      ..range(periods * 2 + 2).map(n => curve.quad(
        (start + half * (n + 0.5), height / 2 + height * if calc.even(n) { 0.8 } else { -0.8 }),
        (start + half * (n + 1), height / 2),
      )),
    ))
  }
})

#let frame(width, height) = {
  let (edge, band) = (8mm, 7mm)
  let border(inset, ..look) = place(
    dx: inset,
    dy: inset,
    rect(width: width - 2 * inset, height: height - 2 * inset, ..look),
  )
  border(edge + band / 2, stroke: band + navy)
  let (across, down) = (width - 2 * (edge + band), height - 2 * (edge + band))
  let thread = gold.lighten(35%)
  for y in (edge, height - edge - band) { place(dx: edge + band, dy: y, waves(across, band, 12, thread)) }
  for x in (edge + band, width - edge) {
    place(dx: x, dy: edge + band, rotate(90deg, origin: top + left, waves(down, band, 18, thread)))
  }
  for x in (edge, width - edge - band) {
    for y in (edge, height - edge - band) {
      place(dx: x, dy: y, square(size: band, inset: 0pt, fill: navy, stroke: 0.6pt + thread, align(
        center + horizon,
        rotate(45deg, square(size: 2.8mm, fill: thread)),
      )))
    }
  }
  border(edge - 1.2mm, stroke: 0.6pt + gold)
  border(edge + band + 1.4mm, stroke: 1.3pt + gold)
  border(edge + band + 2.6mm, stroke: 0.4pt + gold)
}

// A mast that sends waves, inside a wreath of the place's metal.
#let medallion(rank) = {
  let metal = if rank == 2 { rgb("#7f8894") } else if rank == 3 { rgb("#a5653a") } else { gold }
  let at(angle, radius, y: 0mm) = (20mm + radius * calc.sin(angle), 18mm + y - radius * calc.cos(angle))
  let leaf(angle, tilt) = {
    let (x, y) = at(angle, 15.4mm)
    place(dx: x, dy: y, rotate(angle + tilt, origin: top + left, curve(
      fill: metal,
      curve.quad((2.4mm, -1.7mm), (5.6mm, 0mm)),
      curve.quad((2.4mm, 1.7mm), (0mm, 0mm)),
    )))
  }
  box(width: 40mm, height: 36mm, {
    set align(top + left)
    for side in (-1, 1) {
      let upward = if side == 1 { 180deg } else { 0deg }
      for n in range(9) {
        for tilt in (-22deg, 34deg) { leaf(side * (172deg - n * 15.5deg), upward + side * tilt) }
      }
    }
    place(dx: 8.4mm, dy: 6.4mm, circle(radius: 11.6mm, fill: navy, stroke: 1.2pt + metal))
    let pen = (paint: metal.lighten(50%), thickness: 0.9pt, cap: "round", join: "round")
    let through(..points) = place(curve(
      stroke: pen,
      curve.move(points.pos().first()),
      ..points.pos().slice(1).map(curve.line),
    ))
    through((17mm, 26mm), (20mm, 15.5mm), (23mm, 26mm), (17.9mm, 22.8mm), (21.3mm, 20mm))
    through((17mm, 26mm), (22.1mm, 22.8mm), (18.7mm, 20mm))
    place(dx: 19mm, dy: 14mm, circle(radius: 1mm, fill: pen.paint))
    for side in (-1, 1) {
      for radius in (3mm, 5.2mm, 7.4mm) {
        through(..range(9).map(n => at(side * (54deg + n * 9deg), radius, y: -3mm)))
      }
    }
  })
}
