// A bare letter, for sample files. The fixed date makes the same text give the same bytes.
#set document(date: datetime(year: 2010, month: 1, day: 1))
#set page(paper: "a4", margin: 25mm)
#set text(size: 12pt)

#text(size: 14pt, words(data.title))

#v(1em)
#words(data.body)
