package csv

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/scan"
)

// escapes pairs each byte that may follow a backslash with the byte it stands for.
const escapes = "0\x00n\nr\rZ\x1a\"\"''\\\\"

var (
	unescaped, escaped = func() (unescaped [256]int16, escaped [256]byte) {
		for i := range unescaped {
			unescaped[i] = -1
		}
		for i := 0; i < len(escapes); i += 2 {
			unescaped[escapes[i]], escaped[escapes[i+1]] = int16(escapes[i+1]), escapes[i]
		}
		return unescaped, escaped
	}()
	stringStops = scan.NewSet(`'\`)
)

// field is one field of a line, without its quotes and escapes.
type field struct {
	text   []byte
	quoted bool
}

func (f field) isNull() bool { return !f.quoted && string(f.text) == "NULL" }

func trimBlanks(text []byte) []byte { return bytes.Trim(text, " \t\r\n") }

// cutField is the whole grammar of a field. It reads the one that a trimmed line
// begins with, and returns what follows its comma, or more = false after the last.
func cutField(line []byte, a *cell.Arena) (f field, rest []byte, more bool, err error) {
	if line = bytes.TrimLeft(line, " \t"); len(line) == 0 || line[0] != '\'' {
		f.text, rest, more = bytes.Cut(line, []byte{','})
		if f.text = trimBlanks(f.text); len(f.text) == 0 {
			err = errors.New("the field is empty; write NULL or '', or for ordinary CSV give --from rfc4180")
		}
		return f, rest, more, err
	}
	if f.text, rest, err = cutString(line[1:], a); err != nil {
		return f, nil, false, err
	}
	f.quoted, rest = true, bytes.TrimLeft(rest, " \t")
	if rest, more = bytes.CutPrefix(rest, []byte{','}); !more && len(rest) > 0 {
		err = fmt.Errorf(`%s follows the string %s; write a quote inside a string as \'`, cell.Quote(rest), cell.Quote(f.text))
	}
	return f, rest, more, err
}

func cutString(body []byte, a *cell.Arena) (text, rest []byte, _ error) {
	start := len(a.Buffer)
	for rest = body; ; {
		i := scan.Index(rest, stringStops)
		switch {
		case i == len(rest) || i == len(rest)-1 && rest[i] == '\\':
			return nil, nil, fmt.Errorf(`the string %s is not closed on its line; write a line break inside a string as \n`, cell.Quote(body))
		case rest[i] == '\'' && len(rest) == len(body):
			return body[:i], body[i+1:], nil
		case rest[i] == '\'':
			a.Buffer = append(a.Buffer, rest[:i]...)
			return a.Since(start), rest[i+1:], nil
		case unescaped[rest[i+1]] < 0:
			return nil, nil, fmt.Errorf(`%q is not an escape; there are \0 \n \r \Z \" \' and \\`, rest[i:i+2])
		}
		a.Buffer = append(append(a.Buffer, rest[:i]...), byte(unescaped[rest[i+1]]))
		rest = rest[i+2:]
	}
}
