// How a dossier looks. A function that takes only a body is a class of the templates.

#let ink = rgb("#1c2530")
#let gray = rgb("#566270")
#let accent = rgb("#17508c")
#let shade = rgb("#e9edf1")
#let wash = rgb("#f3f5f7")
#let rule = 0.4pt + rgb("#b9c1ca")
#let colors = (good: rgb("#1d6b3f"), warn: rgb("#756100"), grave: rgb("#ab4e00"), bad: rgb("#b3261e"))
#let shapes = (good: "✓", warn: "▲", grave: "◆", bad: "✕", neutral: "■")
#let shade-of(tone) = (bad: rgb("#f0c9c6"), grave: rgb("#f9d5b0"), warn: rgb("#faf1c8")).at(tone, default: wash)

#let dossier(title: "Dossier", author: (), paper: "letter", name: "", mark: "", foot: "", numbered: true, whole: true, body) = {
  set document(title: title, author: author)
  set text(font: "DejaVu Sans", stretch: 87.5%, size: 9pt, fill: ink, lang: "en", region: "US", ligatures: false)
  set page(
    paper: if paper == "a4" { "a4" } else { "us-letter" },
    margin: (x: 18mm, top: 20mm, bottom: 19mm),
    header: text(7.5pt)[#text(gray, name) #h(1fr) #strong(mark)],
    footer: text(7.5pt)[
      #text(gray, foot) #h(1fr)
      #if numbered [#context [Page #counter(page).get().first() of #counter(page).final().first()]]
    ],
  )
  set par(leading: 0.58em, spacing: 0.95em)
  set list(spacing: 0.8em, indent: 1mm)
  set heading(bookmarked: whole)
  show std.title: set text(20pt, accent)
  show std.title: set block(above: 3.5mm, below: 2.5mm)
  show heading.where(level: 1): it => block(
    above: 9mm, below: 3.5mm, width: 100%, sticky: true, inset: (bottom: 1.8mm), stroke: (bottom: 1pt + accent),
    text(14pt, accent, it.body),
  )
  show heading.where(level: 2): set text(10.5pt)
  show heading.where(level: 2): set block(above: 6mm, below: 2.6mm)
  show heading.where(level: 3): set text(9pt)
  show heading.where(level: 3): set block(above: 4.5mm, below: 2.2mm)
  set table(stroke: (bottom: rule, rest: none), inset: (x: 1.5mm, y: 1.5mm))
  set table.cell(breakable: false)
  show table: set text(0.89em)
  show table: set par(spacing: 0.75em)
  body
  [#metadata(none)<end>]
}

// Places, which are read back to join parts. One that asked for its own page would cost another layout.
#let place-of(what) = [#metadata(what)<place>]
#let anchor(name) = [#metadata(none)#label("id:" + name)#place-of((id: name))]
#let bookmark(level, words) = place-of((level: level, words: words))
#let page-of(name) = context counter(page).at(label("id:" + name)).first()
#let entry(target, number, body) = link(target)[#body #box(width: 1fr, repeat(gap: 1.2pt)[.]) #number]

// A status is a word and a shape, so that it reads in black and white.
#let status(tone, body) = box(text(colors.at(tone, default: ink), strong[#shapes.at(tone, default: "○") #body]))
#let minor-heading(level, body) = heading(level: level, bookmarked: false, body)
#let facts(..cells) = block(text(0.89em, grid(
  columns: (27mm, 1fr), inset: 1.5mm, stroke: (bottom: rule),
  ..cells.pos().enumerate().map(((place, cell)) => if calc.even(place) { text(gray, cell) } else { cell }),
)))
#let logo(name, words) = place(top + right, image(name, alt: words, height: 12mm))
#let drawing(name, words) = layout(room => {
  let wide = image(name, alt: words, width: room.width)
  if measure(wide).height > 205mm { image(name, alt: words, height: 205mm) } else { wide }
})
#let chart(body) = block(breakable: false, above: 4mm, below: 4mm, width: 100%, body)
#let caption(body) = block(below: 2mm, strong(body))

#let muted(body) = text(gray, body)
#let small(body) = text(7.2pt, gray, body)
#let hash(body) = text(font: "DejaVu Sans Mono", stretch: 100%, size: 6.8pt, body)
#let count(body) = [#box(body)#h(3mm)]
#let lead(body) = block(sticky: true, body)
#let short(body) = block(breakable: false, width: 100%, body)
#let new-page(body) = [#pagebreak(weak: true)#body]
#let narrow(body) = block(width: 62%, body)
#let inset(body) = pad(right: 16%, body)
#let sheet(body) = { set table(inset: (x: 1.3mm, y: 1.15mm)); text(0.88em, body) }
#let note(body) = block(width: 100%, fill: wash, stroke: (left: 2pt + gray), inset: (x: 3mm, y: 2mm), body)
#let alarm(body) = block(width: 100%, fill: rgb("#fbeceb"), stroke: (left: 2pt + colors.bad), inset: (x: 3mm, y: 2mm), body)
#let quoted(body) = block(width: 100%, stroke: (left: 2pt + accent), inset: (x: 3mm, y: 1.5mm), body)
#let masthead(body) = block(width: 100%, below: 4mm, inset: (bottom: 3mm), stroke: (bottom: 2pt + accent), body)
#let subject(body) = text(12pt, body)
#let headline(body) = block(below: 3mm, text(12pt, strong(body)))
#let matter(body) = block(width: 100%, above: 3.4mm, { set par(spacing: 0.72em); body })
#let contents(body) = { set par(spacing: 0.8em); text(9.5pt, body) }
#let figure-value(body) = text(16pt, strong(body))
#let figures(body) = { set table(stroke: 1.5mm + white, fill: wash, inset: 2.6mm); body }
#let points(body) = { set table(inset: (x: 0mm, y: 1.3mm)); text(1.1em, body) }
#let matrix(body) = { set table(stroke: 0.8pt + white); short(body) }
#let records(body) = { set table(stroke: none, inset: (x: 1.2mm, y: 0.9mm)); text(0.88em, body) }
#let glossary(body) = { set par(spacing: 0.8em); text(8pt, body) }
