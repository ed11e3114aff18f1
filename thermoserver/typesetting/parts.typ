// The look of all pages, put in front of report.typ or package.typ. What they say comes as blocks: see reports/pdf/blocks.py.
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1b2430")
#let grey = rgb("#586372")
#let accent = rgb("#17506f")
#let wash = rgb("#f1f5f8")
#let tones = (bad: (rgb("#b3261e"), rgb("#fdecea")), warn: (rgb("#b87400"), rgb("#fff6e0")), plain: (grey, wash))
// A report that would spill a little over a further page is set again, tight.
#let padding = if report.tight { 2.3pt } else { 3pt }
#let margin = if report.tight { (x: 14mm, top: 15mm, bottom: 18mm) } else { (x: 17mm, top: 17mm, bottom: 20mm) }
#let hairline = 0.4pt + rgb("#cfd6de")
#let quiet(body) = text(fill: grey, body)
#let small(body) = text(size: 7.2pt, fill: grey, body)
#let caption(body) = text(size: 8.5pt, weight: "bold", body)
#let picture(svg, ..options) = image(bytes(svg), format: "svg", ..options)

#set document(title: report.title, author: report.author)
#set text(font: report.fonts, size: 8.5pt, fill: ink, lang: "en", ligatures: false, hyphenate: false)
#set par(leading: 0.55em, spacing: 0.95em)
#set block(spacing: 8pt)
#set list(marker: quiet[•], spacing: 0.6em)
#set table(stroke: (_, y) => (bottom: hairline), inset: (x: 4pt, y: 3.2pt))
#show table: set text(size: 8pt)
#show heading: set text(size: 10.5pt, fill: accent)
#show heading: set block(above: if report.tight { 10pt } else { 14pt }, below: 6.5pt)
#show heading.where(level: 2): set text(size: 9.2pt)
#show heading.where(level: 2): set block(above: 10pt, below: 5pt)
// A long word of a user's may break anywhere, rather than run over its neighbours.
#show regex("[!-~\u{a1}-\u{52f}]{28,}"): word => {
  if word.text.match(regex("^[0-9a-f-]{36,64}[,.]?$")) != none { box(word) } else { word.text.clusters().join(box()) }
}

#let notice(it) = {
  let (edge, fill) = tones.at(it.tone)
  block(width: 100%, inset: (x: 8pt, y: 6pt), spacing: 6pt, fill: fill, stroke: (left: 2.5pt + edge), {
    if it.lead != "" [#strong(it.lead) ]
    it.text
    if it.items.len() > 0 { list(..it.items) }
  })
}

#let headlines(it) = layout(room => {
  let count = it.items.len()
  let across = if it.with_notes and count in (2, 4) { 2 } else if count in (5, 6, 9) { 3 } else { calc.clamp(count, 2, 4) }
  let figure(item, size) = [#text(size: size, weight: "bold", item.text) #box(item.unit)]
  let fits(size) = it.items.all(item => measure(figure(item, size)).width < room.width / across - 20pt)
  // The first is wider where the last row would have a hole.
  let first-span = if count > across { 1 + calc.rem-euclid(-count, across) } else { 1 }
  let size = (17pt, 15pt, 13pt).find(fits)
  grid(
    columns: (1fr,) * across,
    gutter: 5pt,
    inset: 8pt,
    ..it.items.enumerate().map(((index, item)) => grid.cell(fill: if index == 0 { accent } else { wash }, colspan: if index == 0 { first-span } else { 1 }, {
      set text(fill: white) if index == 0
      figure(item, if size == none { 11.5pt } else { size })
      block(above: 6.5pt, text(size: 7.8pt, item.label))
      if it.with_notes and item.note != "" { block(above: 5pt, text(size: 6.8pt, item.note)) }
    })),
  )
})

#let cell(it) = if type(it) == str { it } else if "lines" in it {
  set par(leading: 0.42em)
  let lines = it.lines.map(((label, figure)) => (quiet(label), figure)).flatten()
  grid(columns: (1fr, auto), column-gutter: 6pt, row-gutter: 5pt, align: (left, right), ..lines)
  if it.under != "" { block(above: 4.5pt, text(size: 6.8pt, fill: grey, it.under)) }
} else if it.at("pairs", default: none) == () {
  text(size: 6.8pt, fill: grey, it.under)
} else {
  if "svg" in it { box(height: 6pt, move(dy: -2pt, picture(it.svg, height: 10pt))) }
  set text(size: 7pt) if it.at("is_prose", default: false)
  text(weight: if it.at("strong", default: false) { "bold" } else { "regular" }, it.at("text", default: ""))
  it.at("pairs", default: ()).map(((label, figure, ..reason)) => {
    let pair = [#quiet(label) #figure#for each in reason [ #quiet(each)]]
    if (label, figure, ..reason).join().len() < 60 { box(pair) } else { pair }
  }).join([#h(3pt)#quiet[·] #h(3pt)])
  if "aside" in it [ #quiet(it.aside)]
  if it.at("under", default: "") != "" { block(above: 3.6pt, text(size: 6.8pt, fill: grey, it.under)) }
}

#let column-head(it, has-units) = {
  text(size: 7.4pt, weight: "bold", it.label)
  if has-units [\ #small(if it.unit == "" { hide[m] } else { it.unit })]
}

#let data-table(it) = {
  if it.label != "" { block(sticky: true, above: if it.note_below { 8pt } else { 11pt }, below: 5pt, caption({
    if "whose" in it [#text(fill: accent, it.whose)#sym.lrm: ]
    it.label
  })) }
  if it.note != "" and not it.note_below { block(sticky: it.parts.len() > 0, spacing: 5pt, small(it.note)) }
  for part in it.parts {
    set text(number-width: "tabular")
    let has-units = part.columns.any(column => column.unit != "")
    let sides = part.columns.map(column => if column.is_number { right } else { left })
    let keeps-its-note = it.note != "" and it.note_below and part == it.parts.last()
    block(width: if part.width > 0.8 { 100% } else { part.width * 100% }, breakable: part.is_long, sticky: keeps-its-note and not part.is_long, spacing: 6pt, table(
      columns: part.columns.map(column => column.share * 1fr),
      inset: (x, _) => (y: padding, right: 4pt, left: if part.columns.at(x).is_apart { 12pt } else { 4pt }),
      align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top },
      stroke: (x, y) => (bottom: if it.parts.len() == 1 and y in it.at("group_starts", default: ()) { 0.6pt + grey } else { hairline }, left: if part.columns.at(x).at("is_fold", default: false) { 0.6pt + grey }),
      fill: (_, y) => if y == 0 { wash },
      table.header(..part.columns.map(column => column-head(column, has-units))),
      ..part.rows.flatten().map(each => if "whole_rows" in part { table.cell(breakable: false, inset: (y: 5pt), cell(each)) } else { cell(each) }),
    ))
  }
  if it.note != "" and it.note_below { block(above: 5pt, small(it.note)) }
}

#let values(it) = {
  let entry(item) = {
    set block(spacing: 3.6pt)
    if item.text.clusters().len() > 16 {
      grid(columns: (1fr, 1fr), gutter: 6pt, item.label, align(right)[#item.text #quiet(item.unit)])
    } else {
      grid(columns: (1fr, auto, auto), gutter: 4pt, item.label, text(number-width: "tabular", item.text), context {
        box(width: calc.max(..it.items.map(each => measure(each.unit).width)), quiet(item.unit))
      })
    }
    if item.note != "" { block(text(size: 6.8pt, fill: grey, item.note)) }
  }
  table(
    columns: (1fr,) * it.across,
    column-gutter: 14pt,
    inset: (x: 2.5pt, y: padding),
    ..it.items.map(item => table.cell(breakable: false, entry(item))),
  )
}

#let facts(it) = {
  show table: set text(size: 7.6pt)
  // A few lines stay together, so that none is left alone under its heading.
  block(breakable: report.tight or it.is_long, table(
    columns: (22%, 1fr),
    inset: (x: 2.5pt, y: padding),
    ..it.rows.map(((label, fact)) => (cell(label), cell(fact))).flatten(),
  ))
}

#let figures(it) = for row in it.items.chunks(it.across) {
  block(breakable: false, spacing: 11pt, grid(
    columns: (1fr,) * it.across,
    column-gutter: 14pt,
    ..row.map(item => {
      block(below: 6pt, caption(item.title))
      // At its own size, so that all lettering is alike, unless there is no room.
      layout(room => {
        let own = measure(picture(item.svg))
        let shrunk = calc.min(it.scale * if report.tight { 0.88 } else { 1 }, room.width / own.width, it.tallest * 1mm / own.height)
        align(center, picture(item.svg, width: own.width * shrunk, alt: item.title))
      })
    }),
  ))
}

#let beside(it) = block(spacing: 11pt, grid(
  columns: (54%, 1fr),
  column-gutter: 14pt,
  figures(it.figures),
  { block(below: 4pt, sticky: true, caption(it.title)); values(it.values) },
))

#let held(it) = {
  block(height: 0pt, above: 0pt, below: 0pt, [#metadata(none) <before-drawing>])
  context {
    let (page: number, y, ..) = query(selector(<before-drawing>).before(here())).last().location().position()
    let room = (page.height - margin.bottom - y - 36pt) / 1mm // less its caption, and the space around that
    // In less than 45 mm its lettering could not be read.
    let fitted(drawn) = if number == 1 and room > 45 { drawn + (tallest: calc.min(room, drawn.tallest)) } else { drawn }
    if it.block.kind == "beside" { beside(it.block + (figures: fitted(it.block.figures))) } else { figures(fitted(it.block)) }
  }
}

#let prose(it) = {
  set text(size: 7.6pt)
  for paragraph in it.paragraphs { par(paragraph) }
  if it.items.len() > 0 { list(..it.items) }
}

#let kinds = (
  heading: it => heading(it.text),
  subheading: it => heading(level: 2, it.text),
  appendix: _ => pagebreak(weak: true),
  notice: notice,
  headlines: headlines,
  table: data-table,
  values: values,
  facts: facts,
  figures: figures,
  held: held,
  prose: prose,
  small: it => block(spacing: 6pt, small(it.text)),
)

#let letterhead = if report.logo != none or report.letterhead.lines.len() > 0 {
  let lines = report.letterhead.lines.enumerate().map(((index, line)) => if index == 0 {
    text(size: 9pt, weight: "bold", line)
  } else { small(line) })
  block(below: 13pt, width: 100%, stroke: (bottom: 0.9pt + accent), inset: (bottom: 7pt), grid(
    columns: (62mm, 1fr),
    align: (left + horizon, right + horizon),
    if report.logo != none {
      context {
        let own = measure(picture(report.logo))
        picture(report.logo, width: calc.min(60mm, 16mm * (own.width / own.height)), alt: "Logo")
      }
    },
    { set par(leading: 0.42em); lines.join(linebreak()) },
  ))
}

#let title-block(boxes) = block(above: 10pt, grid(
  columns: boxes.map(box => box.share * 1fr),
  stroke: hairline,
  inset: (x: 6pt, y: 5.5pt),
  ..boxes.map(box => {
    block(below: 4.5pt, small(box.label))
    for entry in box.entries { block(spacing: 5pt, cell(entry)) }
  }),
))

#let lacking = if report.lacking != "" {
  notice((tone: "plain", lead: "Missing characters.", text: report.lacking, items: ()))
}

#let page-in-package = context [#report.package.label · page #(report.package.first_page + here().page() - 1)]
