package csv

import (
	"bytes"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
)

// detect goes by the first lines. Most must be well formed, since a bad row is no reason to
// read the file as something else. Bare numbers alone fit ordinary CSV too; a schema settles it.
func detect(p *format.Probe) format.Match {
	text := p.Text
	if !bytes.Contains(text, []byte{'\n'}) {
		text = bytes.ReplaceAll(text, []byte{'\r'}, []byte{'\n'})
	}
	if i := bytes.LastIndexByte(text, '\n'); !p.Whole && i >= 0 {
		text = text[:i]
	} else if !p.Whole {
		text = append(bytes.TrimRight(text[:len(text):len(text)], `\`), '\'') // one huge row, most likely cut in a string
	}
	var a cell.Arena
	good, bad, marked := 0, 0, false
	for line := range bytes.Lines(text) {
		if line = trimBlanks(line); len(line) == 0 {
			continue
		}
		if ok, mark := wellFormed(line, &a); ok {
			good, marked = good+1, marked || mark
		} else if bad++; good == 0 && !bytes.ContainsRune(line, '\'') && !bytes.ContainsAny(line[:1], "-0123456789") {
			return format.No // a header
		}
	}
	given := len(p.Settings.Tables) > 0
	switch {
	case bad > good:
		if given && marked {
			return format.Plausible
		}
		return format.No
	case marked || given:
		return format.Likely
	}
	return format.Possible
}

// wellFormed reports whether a line has the format's grammar, and whether it has a string or NULL.
func wellFormed(line []byte, a *cell.Arena) (ok, marked bool) {
	a.Reset()
	for more := true; more; {
		var f field
		var err error
		if f, line, more, err = cutField(line, a); err != nil || !f.quoted && !f.isNull() && !isBareWord(f.text) {
			return false, false
		}
		marked = marked || f.quoted || f.isNull()
	}
	return true, marked
}
