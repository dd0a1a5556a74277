#let page-number = if data.page_label != "" {
  context data.page_label.replace("%(pages)s", str(counter(page).final().first())).replace("%(page)s", str(here().page()))
}
#set page(
  paper: "a4",
  flipped: data.landscape,
  margin: (x: if data.landscape { 15mm } else { 20mm }, top: 18mm, bottom: 24mm),
  footer-descent: 5mm,
  footer: {
    set text(size: 8pt)
    set par(leading: 0.4em)
    grid(columns: (4fr, 1fr), align: (left, right), words(data.footer), page-number)
  },
)
#set par(leading: 0.55em, spacing: 0.95em)
#show heading: set text(size: 12pt)
#show heading: set block(above: 1.4em, below: 0.8em)

#let lines(values) = values.enumerate().map(((i, line)) => if i == 0 { strong(words(line)) } else { words(line) }).join(linebreak())
#let mark(item) = if "mark" in item { place(link(item.mark, box(width: 1pt, height: 1pt))) }

#let cells(rows) = rows.map(row => row.cells.enumerate().map(((i, value)) => {
  let body = if i == 0 and "mark" in row { mark(row) + words(value) } else { words(value) }
  if row.long { table.cell(breakable: true, body) } else { body }
})).flatten()

#let listing(item) = {
  set text(size: item.size * 1pt)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  table(
    columns: item.widths.map(width => width * 1fr),
    align: item.aligns.map(name => (left: left, center: center, right: right).at(name)),
    inset: (x: 4pt, y: 4.5pt),
    stroke: 0.4pt,
    table.header(..item.labels.map(label => table.cell(fill: luma(235), align: center + horizon, strong(words(label))))),
    ..cells(item.rows),
  )
}

#let facts(item) = {
  set text(size: 10pt)
  set table.cell(breakable: false)
  show table.cell.where(x: 0): set text(weight: "semibold")
  table(
    columns: item.widths.map(width => width * 1fr),
    inset: (left: 0pt, right: 6pt, y: 4.5pt),
    stroke: (_, y) => if y > 0 { (top: 0.3pt + luma(190)) },
    ..cells(item.rows),
  )
}

#let signature((caption, name, post)) = block(breakable: false, width: 100%, {
  set align(center)
  set par(spacing: 0.5em)
  v(17mm)
  line(length: 55mm - 8mm * int(not data.landscape), stroke: (thickness: 0.6pt, dash: "dotted"))
  text(size: 9pt, style: "italic", words(caption))
  for value in (name, post).filter(value => value != "") { linebreak() + text(size: 10pt, words(value)) }
})

#let signatures(item) = block(breakable: item.long, width: 100%, {
  mark(item)
  let all = item.signers.map(signature)
  if all.len() == 1 { all.insert(0, []) }
  grid(columns: (1fr,) * if all.len() in (2, 4) { 2 } else { 3 }, column-gutter: 6mm, ..all)
})

#if not data.at("continued", default: false) {
  if data.issuer != () or data.place_and_date != "" or data.reference != "" {
    grid(
      columns: (58fr, 42fr),
      align: (left, right),
      {
        lines(data.issuer)
        if data.reference != "" { parbreak() + words(data.reference) }
      },
      words(data.place_and_date),
    )
    v(5mm)
  }
  if data.addressee != () {
    pad(left: 54%, lines(data.addressee))
    v(6mm)
  }
  align(center, {
    text(size: 15pt, weight: "bold", words(data.title))
    if data.subtitle != "" { parbreak() + words(data.subtitle) }
  })
  v(3mm)
}

#for (index, item) in data.blocks.enumerate() {
  if item.kind == "table" {
    listing(item)
  } else if item.kind == "facts" {
    facts(item)
  } else if item.kind == "heading" {
    block(sticky: true, above: 1.5em, below: 0.8em, mark(item) + heading(words(item.text)))
  } else if item.kind == "paragraph" {
    // Signatures take the closing words with them to a new page, rather than stand alone.
    let closing = data.blocks.at(index + 1, default: item).kind == "signatures"
    block(breakable: item.long, sticky: closing and not item.long, width: 100%, mark(item) + par(words(item.text)))
  } else if item.kind == "signatures" {
    signatures(item)
  } else if index + 1 < data.blocks.len() {
    pagebreak(weak: true)
  }
}

#for _ in range(data.at("blank_pages", default: 1) - 1) { pagebreak() }
