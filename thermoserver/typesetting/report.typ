// A run's report, which is also its sheet in a package. It follows parts.typ.
#let stamp = if report.stamp != "" {
  let colour = tones.bad.first()
  box(stroke: 0.9pt + colour, inset: (x: 5pt, y: 3pt), radius: 2pt, text(fill: colour, weight: "bold", report.stamp))
}

#set page(
  paper: "a4",
  margin: margin,
  header-ascent: 5mm,
  header: context if here().page() > 1 {
    grid(columns: (1fr, auto), column-gutter: 8pt, align: bottom, small(report.running_title), stamp)
  },
  footer-descent: 4mm,
  footer: context {
    set text(size: 6.5pt, fill: grey)
    grid(
      columns: (1fr, auto),
      stroke: (top: hairline),
      inset: (top: 5pt),
      [thermoserver run #report.id \ SHA-256 of the result: #report.digest],
      align(right, {
        text(size: 7.5pt)[Page #counter(page).display("1 of 1", both: true)]
        if "package" in report [\ #page-in-package]
      }),
    )
  },
)

#letterhead

#grid(
  columns: (1fr, auto),
  column-gutter: 10pt,
  {
    block(below: 10pt, text(size: if report.title.clusters().len() > 60 { 13pt } else { 18pt }, weight: "bold", report.title))
    quiet(report.subtitle)
  },
  stamp,
)

#title-block(report.title_block)

#lacking
#for it in report.blocks { kinds.at(it.kind)(it) }
