// Put before each template. The data arrives as JSON strings, which typst never evaluates.
#let data = json(bytes(sys.inputs.data))

// A zero-width space marks where a long word may break; it is not itself printed.
#let words(value) = if "\u{200b}" in value { value.split("\u{200b}").map(text).join(box()) } else { value }

#set text(font: "Libertinus Serif", size: 11pt, lang: data.language, hyphenate: false, ligatures: false, overhang: false)
#set document(title: if data.name != "" { data.name })

