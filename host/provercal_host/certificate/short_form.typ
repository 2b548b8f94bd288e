// Lays out the `CertificateContents` of short_form.py. Every string arrives as data, never as markup.
#import "parts.typ": *
#let c = json(bytes(sys.inputs.data))
#show: certificate-pages.with(c, margin: narrow-margin)

#let title-width = 22mm
#let title(s) = text(weight: "bold", fill: ink, s.title)

// Its title stands in the left margin, which saves a line.
#let side-section(s, sticky: false) = context {
  let width = page.width - 2 * narrow-margin.x - title-width
  let body = for b in s.blocks {
    if b.kind == "grid" { grid-block(b, width, size: 1em, row-inset: 0.33em, flush: true) }
    else if b.kind == "facts" { facts-block(b, row-gutter: 0.5em) }
    else if b.kind == "items" { list(..b.items.map(item => breaking(width - 2em.to-absolute(), item))) }
    else { par(breaking(width, b.text)) }
  }
  let cells = grid(columns: (title-width, 1fr), pad(right: 4pt, wrapped(title(s))), body)
  block(width: 100%, spacing: 0.75em, inset: (top: 0.75em), stroke: (top: hairline), sticky: sticky, cells)
}

#{
  set text(size: c.type_size * 1pt)
  set par(leading: 0.48em, spacing: 0.65em)
  set list(spacing: 0.48em)
  certificate-head(c, inset: 5pt)
  block(width: 100%, fill: wash, inset: 8pt, radius: 2pt, below: 1em, grid(
    columns: (1fr, auto, auto),
    column-gutter: 14pt,
    align: horizon,
    stack(
      spacing: 6pt,
      wrapped(text(size: 10.5pt, weight: "bold", fill: ink, c.subject)),
      text(fill: quiet, c.headline.caption),
    ),
    align(right, stack(
      spacing: 6pt,
      text(size: 14pt, weight: "bold", fill: ink, c.headline.volume),
      text(fill: quiet, c.headline.detail),
    )),
    verdict-box(c.headline.verdict),
  ))
  grid(columns: (1fr, 1fr), gutter: 16pt, ..c.parties.map(s => {
    title(s)
    for b in s.blocks { facts-block(b, row-gutter: 0.5em) }
  }))
  for s in c.statement { side-section(s, sticky: s == c.statement.last()) }
  signatures(c, below: 1em)
  for s in c.details { side-section(s) }
  photographs(c.photos)
  v(0.3em)
  end-mark[End of certificate]
}
