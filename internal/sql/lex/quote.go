package lex

import (
	"bytes"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/irconv/irconv/internal/sql/dialect"
)

// Value returns what a string or quoted name stands for, and any other token as written.
func (l *Lexer) Value() string {
	if l.Kind != String && l.Kind != Name {
		return string(l.Text())
	}
	return string(l.AppendValue(make([]byte, 0, l.End-l.Start)))
}

// AppendValue appends [Lexer.Value] to dst.
func (l *Lexer) AppendValue(dst []byte) []byte {
	text := l.Text()
	if l.Kind != String && l.Kind != Name {
		return append(dst, text...)
	}
	switch lower(text[0]) {
	case '$':
		tag := bytes.IndexByte(text[1:], '$') + 2
		return append(dst, text[tag:len(text)-tag]...)
	case 'e':
		return appendUnquoted(dst, text[1:], postgresEscape)
	case 'u':
		return appendUnquoted(dst, text[2:], unicodeEscape)
	case 'n':
		text = text[1:]
	}
	switch {
	case lower(text[0]) == 'q':
		return append(dst, text[len("q'["):len(text)-len("]'")]...)
	case l.Kind == String && l.Dialect().ContinuedLines:
		return appendUnquoted(dst, text, continuedLine)
	case l.Kind == Name || !l.syntax.Backslash:
		return appendUnquoted(dst, text, nil)
	case l.Dialect().CStyleEscapes:
		return appendUnquoted(dst, text, mysqlEscape)
	}
	return appendUnquoted(dst, text, postgresEscape)
}

// An escaper appends the meaning of the escape that follows a backslash, and returns its length.
type escaper func(dst, escape []byte) ([]byte, int)

func appendUnquoted(dst, quoted []byte, escape escaper) []byte {
	quote, text := quoted[len(quoted)-1], quoted[1:len(quoted)-1]
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '\\' && escape != nil && i+1 < len(text) {
			var n int
			dst, n = escape(dst, text[i+1:])
			i += n
			continue
		}
		dst = append(dst, c)
		if c == quote {
			i++
		}
	}
	return dst
}

func continuedLine(dst, escape []byte) ([]byte, int) {
	if n := lineBreak(escape); n > 0 {
		return dst, n
	}
	return append(dst, '\\'), 0
}

// continuation returns the length of the backslash and line break that text begins with, or 0.
func continuation(text []byte) int {
	if len(text) > 1 && text[0] == '\\' && lineBreak(text[1:]) > 0 {
		return 1 + lineBreak(text[1:])
	}
	return 0
}

func lineBreak(text []byte) int {
	switch {
	case bytes.HasPrefix(text, []byte("\r\n")):
		return 2
	case bytes.HasPrefix(text, []byte("\n")):
		return 1
	}
	return 0
}

func mysqlEscape(dst, escape []byte) ([]byte, int) {
	c := escape[0]
	if i := strings.IndexByte("0bnrtZ", c); i >= 0 {
		c = "\x00\b\n\r\t\x1a"[i]
	} else if c == '%' || c == '_' { // escapes only in patterns
		dst = append(dst, '\\')
	}
	return append(dst, c), 1
}

func postgresEscape(dst, escape []byte) ([]byte, int) {
	c := escape[0]
	if i := strings.IndexByte("bfnrtv", c); i >= 0 {
		return append(dst, "\b\f\n\r\t\v"[i]), 1
	}
	if value, n := LeadingNumber(escape, 8, 3); n > 0 {
		return append(dst, byte(value)), n
	}
	switch value, n := LeadingNumber(escape[1:], 16, 2); {
	case c == 'x' && n > 0:
		return append(dst, byte(value)), 1 + n
	case c == 'u' && n > 0:
		return appendCodePoint(dst, escape, "u", 4)
	case c == 'U' && n > 0:
		return appendCodePoint(dst, escape, "U", 8)
	}
	return append(dst, c), 1
}

func unicodeEscape(dst, escape []byte) ([]byte, int) {
	switch escape[0] {
	case '\\':
		return append(dst, '\\'), 1
	case '+':
		return appendCodePoint(dst, escape, "+", 6)
	}
	return appendCodePoint(dst, escape, "", 4)
}

// appendCodePoint reads prefix and hex digits, twice for a surrogate pair. A malformed escape stays as written.
func appendCodePoint(dst, escape []byte, prefix string, digits int) ([]byte, int) {
	r, n := LeadingNumber(escape[len(prefix):], 16, digits)
	size := len(prefix) + n
	if rest, ok := bytes.CutPrefix(escape[size:], []byte(`\`+prefix)); ok && utf16.IsSurrogate(r) {
		low, m := LeadingNumber(rest, 16, digits)
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
			r, size = pair, size+1+len(prefix)+m
		}
	}
	if n < digits || !utf8.ValidRune(r) {
		return append(dst, '\\'), 0
	}
	return utf8.AppendRune(dst, r), size
}

// LeadingNumber reads at most so many digits of a base up to 16, and returns how many there were.
func LeadingNumber(text []byte, base rune, most int) (value rune, n int) {
	for ; n < min(most, len(text)); n++ {
		digit := rune(strings.IndexByte("0123456789abcdef", lower(text[n])))
		if digit < 0 || digit >= base {
			break
		}
		value = value*base + digit
	}
	return value, n
}

// QuoteName returns a name in the dialect's quotes.
func QuoteName(d *dialect.Dialect, name string) string {
	opening, closing := d.Quotes[:1], d.Quotes[1:]
	return opening + strings.ReplaceAll(name, closing, closing+closing) + closing
}

var (
	mysqlEscapes    = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\x00", `\0`, "\n", `\n`, "\r", `\r`, "\x1a", `\Z`)
	postgresEscapes = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\x00", `\000`, "\n", `\n`, "\r", `\r`, "\x1a", `\032`)
)

// QuoteString returns a string literal. PostgreSQL's reads the same whatever
// standard_conforming_strings says. MySQL's needs NO_BACKSLASH_ESCAPES off, but
// ends at its closing quote either way.
func QuoteString(d *dialect.Dialect, text string) string {
	switch {
	case d.CStyleEscapes:
		return "'" + mysqlEscapes.Replace(text) + "'"
	case d.ContinuedLines: // of two, the second goes with the first line break
		text = strings.NewReplacer("\\\r\n", "\\\\\r\n\r\n", "\\\n", "\\\\\n\n").Replace(text)
	case d.PrefixedStrings && strings.ContainsAny(text, "\\\x00\n\r\x1a"):
		return "E'" + postgresEscapes.Replace(text) + "'"
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
