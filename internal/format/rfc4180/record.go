package rfc4180

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/text/infer"
)

type field struct {
	text         []byte
	quoted, null bool
}

func (f field) value() cell.Value {
	if f.null {
		return cell.Value{}
	}
	return cell.Bytes(f.text)
}

func isBlank(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b != ' ' && b != '\t' && b != '\r' && b != '\n' && b != '\x1a' })
}

func (f field) blank() bool { return isBlank(f.text) }

func (f field) filled() bool { return f.quoted || !f.blank() }

// typed reports whether the field is a number, a date, a time, or true or false.
func (f field) typed() bool {
	var column infer.Column
	column.Observe(f.value())
	return column.Typed()
}

// record is one row, taken apart. A comment has no fields.
type record struct {
	fields []field
	// raw is its bytes with the line end, and ended says that it has one.
	raw   []byte
	ended bool
	// tight says that some field begins right after its delimiter.
	tight bool
	// err is for text after a closing quote, in field number faulty.
	err    error
	faulty int
}

// empty reports whether the row has nothing but separators and blanks.
func (r *record) empty() bool { return !slices.ContainsFunc(r.fields, field.filled) }

func (r *record) filled() (count int) {
	for _, f := range r.fields {
		if f.filled() {
			count++
		}
	}
	return count
}

// used returns the number of fields without the blank ones at the end.
func (r *record) used() int {
	count := len(r.fields)
	for count > 0 && r.fields[count-1].blank() {
		count--
	}
	return count
}

// hashed reports whether the line begins with #, and so may be a comment.
func (r *record) hashed() bool { return len(r.fields) > 0 && len(r.raw) > 0 && r.raw[0] == '#' }

func (r *record) texts() []string {
	texts := make([]string, len(r.fields))
	for i, f := range r.fields {
		texts[i] = string(f.text)
	}
	return texts
}

// excerpt quotes the row for a message.
func (r *record) excerpt() string {
	return cell.Quote([]byte(strings.Join(strings.Fields(strings.Join(r.texts(), " ")), " ")))
}

// read is the whole grammar. It takes apart the row that data begins with, keeping at most so many fields.
func (s syntax) read(r *record, data []byte, most int, a *cell.Arena) {
	*r = record{fields: r.fields[:0]}
	if s.comment != 0 && len(data) > 0 && data[0] == s.comment {
		line, _, ended := bytes.Cut(data, []byte{s.lineEnd})
		r.raw, r.ended = data[:min(len(line)+1, len(data))], ended
		return
	}
	at := 0
	for more := true; more; {
		at = s.skipPadding(r, data, at)
		var f field
		start := at
		if s.quote != 0 && at < len(data) && data[at] == s.quote {
			at = s.closing(data, start)
			if at < 0 {
				r.fields, r.raw = append(r.fields, field{text: data[start+1:], quoted: true}), data
				return
			}
			f = field{text: s.unescape(data[start+1:at-1], true, a), quoted: true}
		}
		end := s.fieldEnd(data, at)
		bare := data[at:end]
		if s.aligned {
			end = s.pastTrailingSpaces(data, end)
		}
		more = end < len(data) && data[end] == s.delimiter
		if !more {
			bare, r.ended = bytes.TrimRight(bare, "\r"), end < len(data)
		}
		at = min(end+1, len(data))
		if !f.quoted {
			f.text, f.null = s.unescape(bare, false, a), string(bare) == s.null || s.escapes == allEscapes && s.quote != 0 && string(bare) == `\N`
		} else if len(bytes.Trim(bare, " \t")) > 0 && r.err == nil {
			r.faulty, r.err = len(r.fields), fmt.Errorf("%s follows the string %s; %s", cell.Quote(bare), cell.Quote(f.text), s.quoteAdvice(data[start:end]))
		}
		if len(r.fields) < most {
			r.fields = append(r.fields, f)
		}
	}
	r.raw = data[:at]
}

// skipPadding returns where a field begins, given the position after its delimiter.
func (s syntax) skipPadding(r *record, data []byte, at int) int {
	switch {
	case s.aligned:
		return len(data) - len(bytes.TrimLeft(data[at:], " "))
	case at == 0 || at == len(data) || data[at] == '\r' || data[at] == '\n':
	case data[at] != ' ':
		r.tight = true
	case s.padded:
		if rest := bytes.TrimLeft(data[at:], " "); s.quote != 0 && len(rest) > 0 && rest[0] == s.quote {
			return len(data) - len(rest)
		}
		at++
	}
	return at
}

func (s syntax) fieldEnd(data []byte, at int) int {
	for ; at < len(data) && data[at] != s.delimiter && data[at] != s.lineEnd; at++ {
		if s.escapes == allEscapes && data[at] == '\\' {
			at++
		}
	}
	return min(at, len(data))
}

// pastTrailingSpaces returns the end of the line if only spaces lie before it, and else at.
func (s syntax) pastTrailingSpaces(data []byte, at int) int {
	rest := bytes.TrimLeft(data[at:], " ")
	if s.lineEnd == '\n' {
		rest = bytes.TrimLeft(rest, "\r")
	}
	if len(rest) == 0 || rest[0] == s.lineEnd {
		return len(data) - len(rest)
	}
	return at
}

// unescape returns what a bare field or the inside of a string stands for.
func (s syntax) unescape(body []byte, quoted bool, a *cell.Arena) []byte {
	backslashes := (s.escapes == allEscapes || s.escapes == quoteEscapes && quoted) && bytes.IndexByte(body, '\\') >= 0
	if !backslashes && (!quoted || bytes.IndexByte(body, s.quote) < 0) {
		return body
	}
	start := len(a.Buffer)
	for i := 0; i < len(body); i++ {
		b := body[i]
		if quoted && b == s.quote {
			i++
		} else if backslashes && b == '\\' && i+1 < len(body) {
			if meant, known := s.escape(body[i+1]); known {
				b, i = meant, i+1
			}
		}
		a.Buffer = append(a.Buffer, b)
	}
	return a.Since(start)
}

// escape returns what a byte after a backslash stands for. If nothing, the backslash is text, as in C:\Users.
func (s syntax) escape(b byte) (meant byte, known bool) {
	if s.escapes == quoteEscapes {
		return b, b == s.quote || b == s.delimiter || b == '\\' || b == '\'' || b == '"'
	}
	for i := 0; i < len(databaseEscapes); i += 2 {
		if databaseEscapes[i] == b {
			return databaseEscapes[i+1], true
		}
	}
	return b, s.quote == 0 || b == s.quote || b == s.delimiter || strings.IndexByte("\"'\r\n", b) >= 0
}
