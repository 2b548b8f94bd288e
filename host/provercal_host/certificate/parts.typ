// What the full certificate, the short one and a job's summary share.
#import "blocks.typ": *

// A picture as large as fits in the given size, and taking no more room than it fills.
#let fitted(picture, width, height) = context {
  let tall = image(picture.file, height: height, alt: picture.caption)
  if measure(tall).width <= width { tall } else {
    image(picture.file, width: width, alt: picture.caption)
  }
}

// The logo, the lab's name and address, and the document's title. `c` has the first three.
#let letterhead(c, title, subtitle) = {
  grid(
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
    [#text(size: 17pt, weight: "light", fill: ink, title) \ #subtitle],
  )
  line(length: 100%, stroke: 1.2pt + ink)
}

// Sets up the pages of `CertificateContents` (contents.py), and attaches its files.
#let certificate-pages(c, body, ..page-options) = {
  let draft = c.number == ""
  let title = if draft { "Draft certificate" } else { "Certificate " + c.number }
  let flag = if c.flag != "" { text(fill: alarm, weight: "bold", c.flag) }
  set document(title: title + ", " + c.subject, author: c.lab)
  show: stationery.with(
    paper: c.paper,
    simulated: c.simulated,
    draft: draft,
    footer: (title, c.subject, c.source, flag).filter(part => part not in (none, "")),
    ..page-options,
  )
  for file in c.attachments {
    pdf.attach(
      file.name,
      bytes(file.text),
      relationship: file.relationship,
      mime-type: file.mime_type,
      description: file.description,
    )
  }
  body
}

// The letterhead, then the notices of a correction and of a failed check.
#let certificate-head(c, inset: 8pt) = {
  letterhead(c, [Certificate of Calibration], if c.number == "" [Draft, without a number] else [
    No. #text(weight: "bold", c.number), issued #c.issued_on
  ])
  let notice(colour, body) = block(width: 100%, inset: inset, stroke: 1.2pt + colour, wrapped(body))
  if c.correction != "" { notice(caution, text(weight: "medium", c.correction)) }
  if c.warning != "" { notice(alarm, text(fill: alarm, weight: "bold", c.warning)) }
}

#let verdict-box(verdict) = if verdict != "" {
  box(stroke: 1pt + ink, inset: 7pt, radius: 2pt, text(size: 11pt, weight: "bold", fill: ink, verdict))
}

#let signatures(c, below: 2.2em) = block(
  breakable: (c.operator + c.authorised_by).len() > 600,
  above: 3.2em,
  below: below,
  grid(
    columns: (1fr, 1.4fr, 0.7fr),
    column-gutter: 16pt,
    row-gutter: 4pt,
    align: bottom,
    wrapped(c.operator), wrapped(c.authorised_by), c.issued_on,
    ..("Calibrated by", c.authorised_by_label + " (name and signature)", "Date of issue").map(label => {
      block(width: 100%, stroke: (top: 0.6pt + ink), inset: (top: 4pt), text(fill: quiet, label))
    }),
  ),
)

#let photographs(photos) = for (row, pair) in photos.chunks(2).enumerate() {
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
#let end-mark(words) = place(center, dy: 0.7em, text(fill: quiet, weight: "medium", words))

// The margins of a document that is meant for one page.
#let narrow-margin = (x: 15mm, top: 14mm, bottom: 18mm)
