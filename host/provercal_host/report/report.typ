// Lays out a `Report` (pdf.py). Every string arrives as data, so none is read as markup.
#import "blocks.typ": *
#let r = json(bytes(sys.inputs.data))

#set document(title: r.title + ", " + r.subject, author: r.lab)
#show: stationery.with(paper: r.paper, simulated: r.simulated, footer: (r.title, r.subject, r.made))

#grid(
  columns: (2fr, 1fr),
  gutter: 2em,
  align: (left + bottom, right + bottom),
  wrapped[#text(size: 17pt, weight: "light", fill: ink, r.title) \ #text(size: 11pt, weight: "bold", r.subject)],
  wrapped(text(size: 11pt, weight: "bold", fill: ink, r.lab)),
)
#line(length: 100%, stroke: 1.2pt + ink)
#for s in r.sections { section(s) }
