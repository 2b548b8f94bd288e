// Lays out a `Page` (page.py). Every string arrives as data, so none is read as markup.
#let r = json(bytes(sys.inputs.data))

#let ink = rgb("#17324d")
#let quiet = rgb("#566270")
#let alarm = rgb("#a3201b")
#let hairline = 0.4pt + rgb("#c3ccd6")
#let pressures-across = 10
#let least-for-lists = 90pt // enough for one long deviation in ordinary words

// Without a date, the same record gives the same bytes.
#set document(title: "Preliminary report " + r.record, date: none)
#set text(font: "Roboto", size: 9pt, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.55em, spacing: 0.8em)
#set page(
  paper: r.paper,
  margin: (x: 18mm, top: 15mm, bottom: 19mm),
  background: rotate(-50deg, text(size: 84pt, weight: "bold", fill: rgb("#f8efee"), {
    [PRELIMINARY]
    if r.simulated [\ SIMULATED]
  })),
  footer: {
    set text(size: 7.5pt, fill: quiet)
    line(length: 100%, stroke: hairline)
    [Preliminary report, not a certificate. From the signed record #r.record, computed with
      provercal #r.core_version. #h(1fr) Page 1 of 1]
  },
)

#let true-minus(figure) = figure.replace(regex("^-"), "−")
#let title(body, fill: ink) = text(size: 10.5pt, weight: "bold", fill: fill, body)
#let section(name, fill: ink) = block(above: 1.5em, below: 0.7em, title(name, fill: fill))
#let remark(body) = par(text(size: 8pt, fill: quiet, body))
#let more(count) = strong[#count more #if count == 1 [stands] else [stand] in the record.]
#let pairs(rows, first: auto) = grid(
  columns: (first, 1fr),
  column-gutter: 8pt,
  row-gutter: 5.5pt,
  ..rows.flatten(),
)
#let facts(rows, first: auto) = pairs(
  rows.map(((name, value)) => (text(fill: quiet, name), value)),
  first: first,
)

#let banner = {
  block(width: 100%, stroke: 1.5pt + alarm, inset: 9pt, align(center, {
    set text(fill: alarm)
    par(text(size: 17pt, weight: "bold")[PRELIMINARY REPORT: NOT A CERTIFICATE])
    par[The laboratory has not yet reviewed these results. Only its certificate states the calibration.]
    if r.simulated {
      par(text(size: 13pt, weight: "bold")[SIMULATED: no real prover was measured])
    }
  }))
}

#let particulars = {
  block(above: 1.4em, below: 1.2em, [#title(r.lab) #h(0.8em) #text(fill: quiet, r.lab_address)])
  grid(
    columns: (1fr, 1fr),
    column-gutter: 12pt,
    facts(r.job_facts, first: 48pt), facts(r.prover_facts),
  )
  block(above: 5.5pt, facts(r.wide_facts, first: 48pt))
}

#let volumes = {
  let columns = (
    ("label", ""),
    ("volume", "Volume"),
    ("error", "Error"),
    ("error_on_scale", "Error on the scale"),
    ("uncertainty", "Uncertainty U"),
    ("coverage_factor", "k"),
  ).filter(((key, _)) => r.volumes.any(row => row.at(key) != ""))
  section(r.statement)
  table(
    columns: (auto, ..(1fr,) * (columns.len() - 2), 36pt),
    align: (x, y) => if x == 0 { left } else { right },
    inset: (x: 4pt, y: 4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + ink } else { hairline }),
    table.header(..columns.map(((_, head)) => text(weight: "medium", fill: ink, head))),
    ..for row in r.volumes {
      let weight = if row.is_main { "bold" } else { "regular" }
      columns.map(((key, _)) => text(weight: weight, true-minus(row.at(key))))
    },
  )
  remark[Error = measured volume − nominal volume. U is the expanded uncertainty, for a coverage
    probability of #r.coverage.]
}

#let conformity = {
  section[Conformity]
  if r.tolerance == "" {
    par[No tolerance was given, so conformity is not assessed.]
  } else {
    let judged = r.volumes.filter(row => row.verdict != "")
    facts((
      ("Tolerance", r.tolerance),
      ..judged.map(row => (row.label, [#strong(row.verdict + ".") #row.reason])),
    ))
  }
}

#let checks = if r.failed_checks.len() == 0 {
  section[Checks]
  par[Every check passed.]
} else {
  section(fill: alarm)[Failed checks]
  pairs(r.failed_checks.map(((name, message)) => (text(fill: alarm, strong(name)), message)))
}

#let pressures = if r.pressures != none {
  let (head, columns, total) = r.pressures
  let across = calc.min(columns.len(), pressures-across)
  section[Pressure corrections]
  for band in columns.chunks(across) {
    table(
      columns: (auto, ..(1fr,) * across),
      align: (x, y) => if x == 0 { left } else { right },
      inset: (x: 4pt, y: 3.5pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + ink } else { hairline }),
      ..for (y, name) in head.enumerate() {
        let weight = if y == 0 { "medium" } else { "regular" }
        (text(weight: "medium", fill: ink, name),)
        band.map(column => text(weight: weight, true-minus(column.at(y))))
        ([],) * (across - band.len())
      },
    )
  }
  if total > columns.len() { par(more(total - columns.len())) }
  remark[Add the correction for the pressure on the prover's own gauge to the volume as left.]
}

// The lists are stacks of these parts, so that their heights simply add.
#let list-title(listing) = pad(top: 1.5em, bottom: 1pt, title(listing.title))
#let list-line(body, mark: none) = pad(top: 5.5pt, grid(columns: (9pt, 1fr), mark, body))
#let list-item(item) = list-line(item, mark: [•])
#let list-end(listing, shown) = if listing.total == 0 {
  pad(top: 5.5pt)[None were recorded.]
} else if shown < listing.total {
  list-line(more(listing.total - shown))
}

// How many items of each list fit in `room`. The lists take turns, so that none crowds out another.
#let counts-that-fit(room, height-of) = {
  let counts = r.listings.map(_ => 0)
  let turns = calc.max(..r.listings.map(listing => listing.items.len()))
  for turn in range(turns) {
    for (n, listing) in r.listings.enumerate() {
      if counts.at(n) != turn or turn == listing.items.len() { continue }
      let needed = height-of(list-item(listing.items.at(turn)))
      // The last item takes the place of the line that counts the rest.
      if turn + 1 == listing.total { needed -= height-of(list-end(listing, turn)) }
      if needed <= room {
        room -= needed
        counts.at(n) += 1
      }
    }
  }
  counts
}

#layout(size => {
  let height-of(body) = measure(block(width: size.width, body)).height
  let findings = block(width: size.width, banner + particulars + volumes + conformity + checks + pressures)
  let frames = r.listings.map(each => height-of(list-title(each)) + height-of(list-end(each, 0)))
  // Findings are never left out. If they leave the lists no room, they are set smaller.
  let (room, natural) = (size.height - frames.sum(), height-of(findings))
  let factor = calc.min(1, (room - least-for-lists) / natural)
  let counts = counts-that-fit(room - factor * natural, height-of)
  block(breakable: false, stack(
    scale(factor * 100%, origin: top + left, reflow: true, block(height: natural, findings)),
    ..for (listing, shown) in r.listings.zip(counts) {
      (list-title(listing), ..listing.items.slice(0, shown).map(list-item), list-end(listing, shown))
    }.filter(part => part != none),
  ))
})
