// Lays out `CertificateContents` (contents.py). Every string arrives as data, so none is read as markup.
#import "parts.typ": *
#let c = json(bytes(sys.inputs.data))
#show: certificate-pages.with(c)
#certificate-head(c)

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
  verdict-box(c.headline.verdict),
))

#v(0.4em)
#grid(columns: (1fr, 1fr), gutter: 16pt, ..c.parties.map(section.with(flowing: true)))
// The signature takes the last section with it to a new page, and the next one flows on below it.
#for s in c.statement { section(s, sticky: s == c.statement.last()) }
#signatures(c)

#for (index, s) in (c.details + c.evidence).enumerate() { section(s, flowing: index == 0) }
#photographs(c.photos)
#end-mark[End of certificate]
