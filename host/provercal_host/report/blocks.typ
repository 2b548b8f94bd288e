// The page, and the blocks of blocks.py. Every string arrives as data, so none is read as markup.
#let ink = rgb("#17324d")
#let quiet = rgb("#566270")
#let wash = rgb("#eef2f6")
#let alarm = rgb("#a3201b")
#let hairline = 0.4pt + rgb("#c3ccd6")
#let caution = rgb("#a86a00")

#let side-margin = 19mm
#let usual-margin = (x: side-margin, top: 19mm, bottom: 20mm)

// Lets a word break between any two letters, but only if it is wider than `width`.
#let breaking(width, body) = context {
  let may-be-wider(word) = word.len() * text.size > width
  // The rule below is slow, so plain text with only short words goes without it.
  if type(body) == str and not body.split().any(may-be-wider) { return body }
  show regex("\S{3,}"): it => context {
    if it.text.len() * text.size > width and measure(it).width > width {
      it.text.clusters().map(letter => box(letter)).join()
    } else { it }
  }
  body
}

// Keeps users' text within whatever room it is given.
#let wrapped(body) = layout(room => breaking(room.width, body))

// Two lines of such parts fit in the footer. The page itself has them in full.
#let shortened(part) = if type(part) == str {
  let letters = part.replace(regex("\s+"), " ").clusters()
  let count = calc.min(letters.len(), 80)
  while measure(letters.slice(0, count).join()).width > 68mm { count -= 1 }
  letters.slice(0, count).join() + if count < letters.len() { "…" }
} else { part }

// `footer` is a list of texts, shown on every page. So are the marks of a draft and a simulation.
#let stationery(paper: "a4", simulated: false, draft: false, footer: (), margin: usual-margin, body) = {
  let marks = (
    if draft { ("DRAFT", "not issued") },
    if simulated { ("SIMULATED", "no real prover was measured") },
  ).filter(mark => mark != none)
  set text(font: "Roboto", size: 9pt, lang: "en", hyphenate: false, ligatures: false)
  set par(leading: 0.55em, spacing: 0.8em)
  set list(spacing: 0.6em)
  set page(
    paper: paper,
    margin: margin,
    header: align(center, text(fill: alarm, weight: "bold", tracking: 0.03em, {
      marks.map(mark => mark.join(": ")).join(h(3em))
    })),
    background: rotate(-50deg, text(size: 96pt, weight: "bold", fill: rgb("#f8efee"), {
      marks.map(mark => mark.first()).join(linebreak())
    })),
    footer: context {
      set text(size: 7.5pt, fill: quiet)
      line(length: 100%, stroke: hairline)
      grid(
        columns: (1fr, auto),
        gutter: 2em,
        context footer.map(shortened).join[#h(0.5em) | #h(0.5em)],
        [Page #counter(page).display() of #counter(page).final().first()],
      )
    },
  )
  show heading: it => block(above: 1.35em, below: 0.65em, sticky: true, {
    text(size: 10.5pt, weight: "bold", fill: ink, it.body)
  })
  body
}

// A true minus sign in front of a figure.
#let figure-text(cell) = cell.replace(regex("^-(\d)"), found => "−" + found.captures.first())

#let cell-inset = 5pt

// The largest cap at which `widths`, each cut to it, fit in `room`.
#let cap-for(widths, room) = {
  let (remaining, count) = (room, widths.len())
  for width in widths.sorted() {
    if width * count > remaining { return remaining / count }
    (remaining, count) = (remaining - width, count - 1)
  }
  room
}

// Typst's own widths let a column shrink below its text. These never do. Where the room is short,
// headings wrap first, then the longest cells, and only then do words break.
#let column-widths(head, rows, stretchy, room) = {
  let width-of(cell) = measure(text(weight: "bold", cell)).width + 0.1pt
  let widest(cells) = calc.max(0pt, ..cells.dedup().map(width-of))
  let words(cells) = cells.map(cell => cell.split(regex("\s"))).flatten()
  let columns = range(head.len()).map(x => rows.map(row => row.at(x)))
  let bodies = columns.map(widest)
  let whole = head.zip(bodies).map(((title, body)) => calc.max(width-of(title), body))
  if whole.sum() <= room {
    let spare = (room - whole.sum()) / stretchy.filter(it => it).len()
    return whole.zip(stretchy).map(((width, takes)) => width + if takes { spare } else { 0pt })
  }
  let least = head.zip(columns).map(((title, cells)) => widest(words((title, ..cells))))
  let wanted = least.zip(bodies).map(pair => calc.max(..pair))
  // One very long word must not take the room of the other columns' sentences.
  let least = least.map(width => calc.min(width, room / 3))
  let (low, high) = if wanted.sum() <= room { (wanted, whole) }
    else if least.sum() <= room { (least, wanted) }
    else { (least.map(_ => 0pt), least) }
  let gaps = low.zip(high).map(((a, b)) => calc.max(b - a, 0pt))
  let cap = cap-for(gaps, room - low.sum())
  low.zip(gaps).map(((width, gap)) => width + calc.min(gap, cap))
}

// A `flush` table starts level with the text beside it.
#let grid-block(b, width, size: 8.3pt, row-inset: 3.6pt, flush: false) = {
  let sides = b.align.clusters()
  let per-group = calc.quo(sides.len(), b.groups)
  let stretchy = sides.map(side => side == "L" or not sides.contains("L"))
  let rows = b.rows.map(row => row.zip(sides).map(((cell, side)) => {
    if side == "r" { figure-text(cell) } else { cell }
  }))
  set text(size: size)
  context {
    let room = width - 2 * cell-inset * sides.len()
    let widths = column-widths(b.head, rows, stretchy, room)
    let fitted(x, cell) = if cell.len() * text.size > widths.at(x) {
      breaking(widths.at(x), cell)
    } else { cell }
    table(
      columns: widths.map(width => width + 2 * cell-inset),
      align: (x, y) => (if sides.at(x) == "r" { right } else { left }) + if y == 0 { bottom } else { top },
      inset: (x, y) => (x: cell-inset, bottom: row-inset, top: if flush and y == 0 { 0pt } else { row-inset }),
      stroke: (x, y) => (
        bottom: if y == 0 { 0.7pt + ink } else { hairline },
        left: if x > 0 and calc.rem(x, per-group) == 0 { 0.7pt + ink },
      ),
      table.header(..b.head.enumerate().map(((x, cell)) => {
        text(weight: "medium", fill: ink, fitted(x, cell))
      })),
      ..rows.enumerate().map(((y, row)) => row.enumerate().map(((x, cell)) => {
        let strong = b.strong_rows.contains(y) or (b.groups > 1 and calc.rem(x, per-group) == 0)
        text(weight: if strong { "bold" } else { "regular" }, fitted(x, cell))
      })).flatten(),
    )
  }
}

#let facts-block(b, row-gutter: 5pt) = grid(
  columns: (auto, 1fr),
  column-gutter: 9pt,
  row-gutter: row-gutter,
  ..b.pairs.map(((name, value)) => (text(fill: quiet, name), wrapped(value))).flatten(),
)

#let symbol(shape, colour: ink, solid: false) = {
  let draw = if shape == "square" { rect } else { ellipse }
  draw(width: 4.4pt, height: 4.4pt, fill: if solid { colour } else { white }, stroke: 1pt + colour)
}

#let plot-block(b) = {
  let (width, height) = if b.large { (128mm, 52mm) } else { (112mm, 46mm) }
  let (left-margin, right-margin) = (19mm, if b.levels.len() > 0 { 22mm } else { 6mm })
  let at((x, y)) = (left-margin + x * width, 2mm + (1 - y) * height)
  let label(position, anchor, body) = place(dx: position.at(0), dy: position.at(1), {
    place(anchor, text(size: 7.5pt, box(width: 60mm, align(anchor.x, body))))
  })
  let rule(start, end, stroke) = place(line(start: at(start), end: at(end), stroke: stroke))
  let size = (width: left-margin + width + right-margin, height: height + 13mm)
  align(center, block(..size, breakable: false, sticky: b.legend.len() > 0, {
    set align(left)
    for (x, figure) in b.x.ticks {
      rule((x, 0), (x, 1), hairline)
      label(at((x, -0.04)), center + top, figure-text(figure))
    }
    for (y, figure) in b.y.ticks {
      rule((0, y), (1, y), hairline)
      label(at((-0.012, y)), right + horizon, figure-text(figure))
    }
    label(at((0.5, -0.14)), center + top, b.x.label)
    label(at((-16mm / width, 0.5)), center + horizon, rotate(-90deg, b.y.label))
    for level in b.levels {
      let (paint, dash) = (
        centre: (quiet, "solid"), warning: (caution, "dashed"), action: (alarm, "solid"),
      ).at(level.style)
      let path = if level.path.len() > 0 { level.path } else { ((0, level.y), (1, level.y)) }
      place(curve(
        stroke: (paint: paint, dash: dash, thickness: 0.9pt),
        curve.move(at(path.first())),
        ..path.slice(1).map(point => curve.line(at(point))),
      ))
      label(at((1.012, level.y)), left + horizon, text(fill: paint, level.label))
    }
    for (start, end) in b.line.windows(2) { rule(start, end, 0.9pt + ink) }
    for mark in b.marks {
      let colour = if mark.alarming { alarm } else { ink }
      let (low, high) = (mark.y - mark.bar, mark.y + mark.bar)
      if mark.bar > 0 {
        rule((mark.x, low), (mark.x, high), 0.8pt + colour)
        for y in (low, high) { rule((mark.x - 0.007, y), (mark.x + 0.007, y), 0.8pt + colour) }
      }
      let (x, y) = at((mark.x, mark.y))
      place(dx: x - 2.2pt, dy: y - 2.2pt, symbol(mark.shape, colour: colour, solid: mark.alarming))
    }
  }))
  if b.legend.len() > 0 {
    let entries = b.legend.map(((shape, meaning)) => [#box(symbol(shape)) #h(1pt) #meaning])
    align(center, text(size: 7.5pt, entries.join(h(2em))))
  }
}

// A short section stays on one page, and with what follows it if it is `sticky`.
#let section(s, flowing: false, sticky: false) = context {
  let width = page.width - 2 * side-margin
  let body = {
    heading(breaking(width, s.title))
    for b in s.blocks {
      if b.kind == "grid" { grid-block(b, width) }
      else if b.kind == "facts" { facts-block(b) }
      else if b.kind == "plot" { plot-block(b) }
      else if b.kind == "items" { list(..b.items.map(item => breaking(width - 2em.to-absolute(), item))) }
      else { par(breaking(width, b.text)) }
    }
  }
  // What cannot break must fit on a page, or its end would be lost.
  let long = flowing or measure(body, width: width).height > page.height / 2
  block(breakable: long, sticky: sticky and not long, width: 100%, above: 1.5em, body)
}
