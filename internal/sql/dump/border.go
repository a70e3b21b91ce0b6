package dump

import (
	"bytes"
	"errors"
	"math/bits"

	"github.com/irconv/irconv/internal/scan"
	"github.com/irconv/irconv/internal/sql/lex"
)

var (
	quoteSet     = scan.NewSet("'")
	backslashSet = scan.NewSet(`\`)
	// Besides parentheses, these may begin a comment, another kind of string or the statement's end.
	structureSet         = scan.NewSet("();\"`$#/-")
	standardStructureSet = scan.NewSet("();\"`$#/-Ee")
)

// tupleMarks is memory that cutters share.
type tupleMarks struct{ quotes, backslashes, structure scan.Marks }

// windowBytes is how much is marked at a time, so that a short statement costs little.
const windowBytes = 16 << 10

// tupleCutter finds the ends of rows in the VALUES of an INSERT. This is the serial part of
// reading, so it follows the quotes 64 bytes at a time and asks the lexer only about what is unusual.
type tupleCutter struct {
	syntax lex.Syntax
	header []byte
	marks  *tupleMarks
}

// nextRow returns how far after a row the next one begins, or -1 if it takes more than a glance to tell.
// Statements of one row each are read as one, for as long as their headers are the same.
func nextRow(after, header []byte) int {
	if len(after) > 1 && after[0] == ',' && after[1] == '(' {
		return 1
	}
	const blanks = " \t\r\n"
	rest, found := bytes.CutPrefix(bytes.TrimLeft(after, blanks), []byte{','})
	if !found {
		if rest, found = bytes.CutPrefix(bytes.TrimPrefix(rest, []byte("ON CONFLICT DO NOTHING")), []byte{';'}); found {
			rest, found = bytes.CutPrefix(bytes.TrimLeft(rest, blanks), header)
		}
	}
	if rest = bytes.TrimLeft(rest, blanks); !found || len(rest) == 0 || rest[0] != '(' {
		return -1
	}
	return len(after) - len(rest)
}

// border is the [format.Border] for data that begins with a row's parenthesis.
func (t *tupleCutter) border(data []byte, _ bool) (end int, _ error) {
	m, structure := t.marks, standardStructureSet
	if t.syntax.Backslash {
		structure = structureSet
	}
	var inString, escaped uint64 // carried from word to word: all ones, and the lowest bit
	depth, resume := 0, 0        // bytes before resume are done with, and it is outside any string
	for base := 0; base < len(data); base += windowBytes {
		window := data[base:min(base+windowBytes, len(data))]
		m.quotes, m.structure = scan.Mark(m.quotes, window, quoteSet), scan.Mark(m.structure, window, structure)
		if t.syntax.Backslash {
			m.backslashes = scan.Mark(m.backslashes, window, backslashSet)
		}
		for at := max(base, resume&^63); at < base+len(window); {
			word, live := (at-base)>>6, ^uint64(0)
			if resume > at {
				live <<= resume - at
			}
			quotes := m.quotes.Word(word) & live
			if t.syntax.Backslash {
				if backslashes := m.backslashes.Word(word) & live; backslashes|escaped != 0 {
					quotes, escaped = dropEscaped(quotes, backslashes, escaped)
				}
			}
			inside := scan.PrefixXor(quotes) ^ inString
			inString = uint64(int64(inside) >> 63)
			jump := 0
			for stops := m.structure.Word(word) & live &^ inside; stops != 0 && jump == 0; stops &= stops - 1 {
				i := at + bits.TrailingZeros64(stops)
				if i >= len(data) {
					return end, nil
				}
				switch data[i] {
				case '(':
					depth++
				case ')':
					if depth--; depth > 0 {
						continue
					}
					end = i + 1
					if gap := nextRow(data[end:], t.header); gap < 0 {
						return end, nil
					} else if gap > 1 {
						jump = end + gap
					}
				case ';':
					return end, unclosedRow(end)
				default:
					if jump = t.skipUnusual(data, i); jump < 0 {
						return end, nil
					}
				}
			}
			if at += 64; jump > 0 {
				resume, at, inString, escaped = jump, jump&^63, 0, 0
			}
		}
	}
	return end, nil
}

func unclosedRow(end int) error {
	if end > 0 {
		return nil // the rows before it are good
	}
	return errors.New("the statement ends inside this row; a quote or a parenthesis is missing")
}

// skipUnusual returns the end of the comment or string at i, 0 if there is none, or -1 if it has no end yet.
func (t *tupleCutter) skipUnusual(data []byte, i int) int {
	if i+1 == len(data) {
		return -1
	}
	switch b, next := data[i], data[i+1]; {
	case b == '-' && next != '-', b == '/' && next != '*':
		return 0
	case b|0x20 == 'e' && (next != '\'' || data[i-1]|0x20 >= 'a' && data[i-1]|0x20 <= 'z'):
		return 0
	}
	l := lex.New(t.syntax, data[i:])
	switch {
	case l.End == len(data)-i:
		return -1
	case l.Start > 0:
		return i + l.Start
	}
	return i + l.End
}

// dropEscaped clears the quotes that follow an active backslash. carry is 1 if the word's first byte does.
func dropEscaped(quotes, backslashes, carry uint64) (_, nextCarry uint64) {
	escaped := carry
	for backslashes &^= carry; backslashes != 0; {
		active := backslashes & -backslashes
		escaped, nextCarry = escaped|active<<1, active>>63
		backslashes &^= active | active<<1
	}
	return quotes &^ escaped, nextCarry
}
