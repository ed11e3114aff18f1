// A package's own pages, before or after its sheets. It follows parts.typ.
#let is-cover() = report.package.first_page + here().page() == 2

#set page(
  paper: "a4",
  margin: margin,
  header-ascent: 5mm,
  header: context if not is-cover() { small(report.running_title) },
  footer-descent: 4mm,
  footer: {
    set text(size: 6.5pt, fill: grey)
    grid(columns: (1fr, auto), stroke: (top: hairline), inset: (top: 5pt), [thermoserver package #report.id], page-in-package)
  },
)

#let cover(it) = {
  letterhead
  v(1fr)
  block(below: 14pt, text(size: 11pt, fill: accent, weight: "bold", tracking: 0.6pt, upper(it.kicker)))
  block(below: 16pt, text(size: if report.title.clusters().len() > 60 { 19pt } else { 28pt }, weight: "bold", report.title))
  block(below: 30pt, text(size: 14pt, fill: grey, it.revision))
  table(
    columns: (24%, 1fr),
    inset: (x: 0pt, y: 7pt),
    ..it.facts.map(((label, fact)) => (text(size: 10.5pt, quiet(label)), text(size: 10.5pt, fact))).flatten(),
  )
  v(1.6fr)
  lacking
  block(width: 100%, inset: 10pt, fill: wash, {
    set text(size: 7.8pt)
    for paragraph in it.proof { par(paragraph) }
  })
}

// typesetting/binding.py turns these addresses into jumps, once the pages that they mean are there.
#let to-page(number, body) = link("page:" + str(number), body)

#let contents(it) = table(
  columns: (9mm, 1fr, 12mm),
  align: (right, left, right),
  inset: (x: 4pt, y: 4.6pt),
  ..it.rows.map(row => (quiet(row.number), to-page(row.page, cell(row.title)), to-page(row.page, str(row.page)))).flatten(),
)

#let own-kinds = (
  cover: cover,
  contents: contents,
  part: it => {
    pagebreak(weak: true)
    heading(text(size: 15pt, it.text))
    v(4pt)
  },
)

#if report.package.first_page > 1 { lacking }
#for it in report.blocks { (kinds + own-kinds).at(it.kind)(it) }
