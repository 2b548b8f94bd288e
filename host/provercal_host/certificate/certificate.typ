// Lays out `CertificateContents` (contents.py). Every string arrives as data, so none is read as markup.
#import "blocks.typ": *
#let c = json(bytes(sys.inputs.data))
#let draft = c.number == ""
#let title = if draft { "Draft certificate" } else { "Certificate " + c.number }
#let flag = if c.flag != "" { text(fill: alarm, weight: "bold", c.flag) }

#set document(title: title + ", " + c.subject, author: c.lab)
#show: stationery.with(
  paper: c.paper,
  simulated: c.simulated,
  draft: draft,
  footer: (title, c.subject, c.source, flag).filter(part => part not in (none, "")),
)
#for file in c.attachments {
  pdf.attach(
    file.name,
    relationship: file.relationship,
    mime-type: file.mime_type,
    description: file.description,
  )
}

// A picture as large as fits in the given size, and taking no more room than it fills.
#let fitted(picture, width, height) = context {
  let tall = image(picture.file, height: height, alt: picture.caption)
  if measure(tall).width <= width { tall } else {
    image(picture.file, width: width, alt: picture.caption)
  }
}

#grid(
  columns: (1fr, auto),
  gutter: 2em,
  align: (left + bottom, right + bottom),
  grid(
    columns: if c.logo == none { (1fr,) } else { (auto, 1fr) },
    gutter: 10pt,
    align: horizon,
    ..if c.logo != none { (fitted(c.logo, 34mm, 15mm),) },
    wrapped[#text(size: 14pt, weight: "bold", fill: ink, c.lab) \ #text(fill: quiet, c.lab_address)],
  ),
  [
    #text(size: 17pt, weight: "light", fill: ink)[Certificate of Calibration] \
    #if draft [Draft, without a number] else [
      No. #text(weight: "bold", c.number), issued #c.issued_on
    ]
  ],
)
#line(length: 100%, stroke: 1.2pt + ink)

#if c.correction != "" {
  block(width: 100%, inset: 8pt, stroke: 1.2pt + caution, wrapped(text(weight: "medium", c.correction)))
}
#if c.warning != "" {
  block(width: 100%, inset: 8pt, stroke: 1.2pt + alarm, {
    wrapped(text(fill: alarm, weight: "bold", c.warning))
  })
}

#block(width: 100%, fill: wash, inset: 11pt, radius: 2pt, grid(
  columns: (1fr, auto),
  gutter: 1em,
  align: horizon,
  stack(
    spacing: 7pt,
    wrapped(text(size: 10.5pt, weight: "bold", fill: ink, c.subject)),
    text(fill: quiet, c.headline.caption),
    text(size: 19pt, weight: "bold", fill: ink, c.headline.volume),
    text(fill: quiet, c.headline.detail),
  ),
  if c.headline.verdict != "" {
    box(stroke: 1pt + ink, inset: 7pt, radius: 2pt, {
      text(size: 11pt, weight: "bold", fill: ink, c.headline.verdict)
    })
  },
))

#v(0.4em)
#grid(columns: (1fr, 1fr), gutter: 16pt, ..c.parties.map(section.with(flowing: true)))
// The signature takes the last section with it to a new page, and the next one flows on below it.
#for s in c.statement { section(s, sticky: s == c.statement.last()) }

#block(breakable: (c.operator + c.authorised_by).len() > 600, above: 3.2em, below: 2.2em, grid(
  columns: (1fr, 1.4fr, 0.7fr),
  column-gutter: 16pt,
  row-gutter: 4pt,
  align: bottom,
  wrapped(c.operator), wrapped(c.authorised_by), c.issued_on,
  ..("Calibrated by", c.authorised_by_label + " (name and signature)", "Date of issue").map(label => {
    block(width: 100%, stroke: (top: 0.6pt + ink), inset: (top: 4pt), text(fill: quiet, label))
  }),
))

#for (index, s) in (c.details + c.evidence).enumerate() { section(s, flowing: index == 0) }
#for (row, pair) in c.photos.chunks(2).enumerate() {
  block(breakable: false, above: 1.5em, {
    if row == 0 { heading[Photographs] }
    grid(
      columns: (1fr, 1fr),
      column-gutter: 16pt,
      row-gutter: 5pt,
      align: (x, y) => center + if y == 0 { bottom } else { top },
      ..pair.map(photo => fitted(photo, 82mm, 66mm)),
      ..if pair.len() == 1 { ([],) },
      ..pair.map(photo => wrapped(text(fill: quiet, photo.caption))),
    )
  })
}
// Out of the flow, so that it never has a page to itself.
#place(center, dy: 0.7em, text(fill: quiet, weight: "medium")[End of certificate])
