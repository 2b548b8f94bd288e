// Lays out `SummaryContents` (batch/summary.py). Every string arrives as data, never as markup.
#import "parts.typ": *
#let s = json(bytes(sys.inputs.data))
#set document(title: s.title, author: s.lab)
#show: stationery.with(
  paper: s.paper,
  simulated: s.simulated,
  footer: (s.title, s.day),
  margin: narrow-margin,
)
#set text(size: s.type_size * 1pt)
#set list(spacing: 0.5em)

#letterhead(s, [Summary of Calibrations], [As of #s.day])
#block(above: 1em, below: 1.2em, grid(columns: (1fr, 1fr), gutter: 16pt, ..s.particulars.map(facts-block)))
#block(width: 100%, fill: wash, inset: 8pt, radius: 2pt, s.tally.map(((count, verdict)) => {
  box[#text(size: 14pt, weight: "bold", fill: ink, str(count)) #h(2pt) #verdict]
}).join(h(3em)))

#context for part in s.sections {
  let width = page.width - 2 * narrow-margin.x
  let body = {
    heading(part.title)
    for b in part.blocks {
      if b.kind == "grid" { grid-block(b, width, size: 1em, row-inset: 0.4em) }
      else { list(..b.items.map(item => breaking(width - 2em.to-absolute(), item))) }
    }
  }
  // The results may run on. A short section after them stays on one page.
  let long = part == s.sections.first() or measure(body, width: width).height > page.height / 3
  block(breakable: long, width: 100%, above: 1.5em, body)
}
