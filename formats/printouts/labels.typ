#let (width, height, across, size) = (folder: (180mm, 90mm, 1, 13pt), box: (90mm, 67mm, 2, 9pt)).at(data.size)
#set page(paper: "a4", margin: (x: 15mm, y: 13mm))
#set text(size: size)
#set par(leading: 0.45em, spacing: 0.6em)

#let field(label, name, size: 1.25em) = if label.at(name) != "" {
  text(size: 0.7em, data.captions.at(name)) + linebreak() + text(size: size, weight: "bold", words(label.at(name)))
}

#let face(label, inner, stretch) = grid(
  columns: (inner / 2, inner / 2),
  rows: (auto, auto, stretch, auto),
  row-gutter: 0.8em,
  align: (left, right),
  grid.cell(colspan: 2, align: center, strong(words(label.body)) + parbreak() + words(label.unit)),
  field(label, "sign"),
  field(label, "category"),
  grid.cell(colspan: 2, align: center + horizon, {
    text(size: 1.25em, weight: "bold", words(label.title))
    parbreak()
    words(label.dates)
    if label.volume != "" { parbreak() + data.captions.volume + " " + words(label.volume) }
  }),
  grid.cell(align: left + bottom, field(label, "shelf_mark", size: if data.size == "box" { 1.9em } else { 1.25em })),
  grid.cell(align: right + bottom, field(label, "location", size: 1em)),
)

// A label with much to say is set smaller, never cut off.
#let fitted(label) = context {
  let (inner, room) = (width - 10mm, height - 10mm)
  let fits(factor) = measure(text(size: size * factor, face(label, inner, auto))).height <= room
  let factor = (1, 0.85, 0.7, 0.55, 0.4).find(fits)
  block(height: room, text(size: size * if factor == none { 0.3 } else { factor }, face(label, inner, 1fr)))
}

#grid(
  columns: (width,) * across,
  rows: height,
  inset: 5mm,
  stroke: (thickness: 0.4pt, dash: "dashed"),
  ..data.labels.map(fitted),
)
