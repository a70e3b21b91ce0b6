package lex

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/irconv/irconv/internal/sql/dialect"
)

// Kind is the class of a token.
type Kind uint8

// The kinds of token.
const (
	EOF        Kind = iota
	Unfinished      // a string, quoted name or comment that the text ends inside
	Terminator      // the statement delimiter
	Word            // a keyword or a bare name; also 0x1F, and the x, b or _binary before a string
	Name            // a quoted name
	String          // with its E, N or U& prefix; also a dollar-quoted body
	Number          // without a sign
	Symbol          // any other single byte
)

// Lexer stands on one token of a text. Comments are skipped, and the inside of
// MySQL's /*!40101 ... */ and MariaDB's /*M! ... */ is read as code.
// Copy a Lexer to look ahead.
type Lexer struct {
	Kind Kind
	// Start and End are the token's offsets in the text.
	Start, End int
	// Previous is the offset at which the token before this one ended.
	Previous int

	syntax    Syntax
	src       []byte
	versioned int // 1 + the offset of the open versioned comment, or 0
}

// New returns a lexer that stands on the first token of text.
func New(syntax Syntax, text []byte) Lexer {
	l := Lexer{syntax: syntax, src: text}
	l.Advance()
	return l
}

// Dialect returns the dialect being read.
func (l *Lexer) Dialect() *dialect.Dialect { return l.syntax.Dialect }

// Text returns the token as written.
func (l *Lexer) Text() []byte { return l.src[l.Start:l.End] }

// Since returns the text from an offset to the end of the token before this one.
func (l *Lexer) Since(start int) []byte { return l.src[start:max(start, l.Previous)] }

// Versioned reports whether the token is inside a versioned comment.
func (l *Lexer) Versioned() bool { return l.versioned > 0 }

// Advance moves to the next token.
func (l *Lexer) Advance() {
	l.Previous = l.End
	start, closed := l.skipBlanks(l.End)
	l.Start = start
	switch {
	case !closed:
		l.Kind, l.End = Unfinished, len(l.src)
	case start == len(l.src):
		l.Kind, l.End = EOF, start
	default:
		l.Kind, l.End = l.scan(start)
	}
}

func (l *Lexer) at(i int) byte {
	if i < len(l.src) {
		return l.src[i]
	}
	return 0
}

func isBlank(c byte) bool  { return c == ' ' || '\t' <= c && c <= '\r' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= 0x80 }

// skipBlanks returns the start of the next token, or of a comment that is not closed.
func (l *Lexer) skipBlanks(i int) (next int, closed bool) {
	hashes := l.syntax.Dialect.HashComments
	for i < len(l.src) {
		switch c := l.src[i]; {
		case isBlank(c), c == endOfFileMark:
			i++
		case c >= 0x80 && l.wideBlankAt(i) > 0:
			i += l.wideBlankAt(i)
		case l.delimiterAt(i):
			return i, true
		case c == '#' && hashes, c == '-' && l.at(i+1) == '-' && (!hashes || l.at(i+2) <= ' ' || l.startsLine(i)):
			i = l.lineEnd(i)
		case c == '-' && l.syntax.Dialect.HyphenContinues && lineBreak(l.src[i+1:]) > 0:
			i++
		case c == '*' && l.Versioned() && l.at(i+1) == '/':
			l.versioned = 0
			i += 2
		case c == '/' && l.at(i+1) == '*':
			end := l.skipComment(i)
			if end < 0 {
				return i, false
			}
			i = end
		default:
			return i, true
		}
	}
	return i, true
}

// lineEnd returns the offset of the line break at or after i, or the length of the text.
func (l *Lexer) lineEnd(i int) int {
	if n := bytes.IndexAny(l.src[i:], "\r\n"); n >= 0 {
		return i + n
	}
	return len(l.src)
}

func (l *Lexer) startsLine(i int) bool {
	before := bytes.TrimRight(l.src[:i], " \t")
	return len(before) == 0 || before[len(before)-1] == '\n' || before[len(before)-1] == '\r'
}

// skipComment passes the comment at i, or the opening of a versioned one. It returns -1 if it is not closed.
func (l *Lexer) skipComment(i int) int {
	if code := l.versionedCode(i); code > 0 {
		l.versioned = i + 1
		return code
	}
	nests := !l.syntax.Dialect.FlatComments
	depth := 1
	for i += 2; i+1 < len(l.src); i++ {
		switch {
		case l.src[i] == '*' && l.src[i+1] == '/':
			i++
			depth--
			if depth == 0 {
				return i + 1
			}
		case nests && l.src[i] == '/' && l.src[i+1] == '*':
			i++
			depth++
		}
	}
	return -1
}

// versionedCode returns where the code of the versioned comment at i starts, or 0 for a plain comment.
func (l *Lexer) versionedCode(i int) int {
	i += 2
	if l.at(i) == 'M' {
		i++
	}
	if !l.syntax.Dialect.VersionedComments || l.at(i) != '!' {
		return 0
	}
	end := l.skipDigits(i + 1)
	if string(l.src[i+1:end]) == "999999" { // no server runs it: MariaDB's sandbox line
		return 0
	}
	return end
}

func (l *Lexer) skipDigits(i int) int {
	for isDigit(l.at(i)) {
		i++
	}
	return i
}

func (l *Lexer) delimiterAt(i int) bool {
	d := l.syntax.Delimiter
	return d != "" && len(l.src)-i >= len(d) && string(l.src[i:i+len(d)]) == d
}

func (l *Lexer) scan(i int) (Kind, int) {
	s := l.syntax
	switch c := l.src[i]; {
	case l.delimiterAt(i):
		return Terminator, i + len(s.Delimiter)
	case c == ';' && s.Delimiter == "":
		return Terminator, i + 1
	case c == '\'', c == '"' && s.Dialect.DoubleQuotedStrings && !s.ANSIQuotes:
		return l.scanQuoted(String, i+1, c, s.Backslash)
	case c == '"', c == '`' && s.Dialect.BacktickNames:
		return l.scanQuoted(Name, i+1, c, false)
	case c == '[' && s.Dialect.BracketNames:
		return l.scanQuoted(Name, i+1, ']', false)
	case c|0x20 == 'n' && l.at(i+1) == '\'':
		return l.scanQuoted(String, i+2, '\'', s.Backslash)
	case c|0x20 == 'e' && l.at(i+1) == '\'' && s.Dialect.PrefixedStrings:
		return l.scanQuoted(String, i+2, '\'', true)
	case c|0x20 == 'u' && l.at(i+1) == '&' && l.at(i+2) == '\'' && s.Dialect.PrefixedStrings:
		return l.scanQuoted(String, i+3, '\'', false)
	case c|0x20 == 'u' && l.at(i+1) == '&' && l.at(i+2) == '"' && s.Dialect.PrefixedStrings:
		return l.scanQuoted(Name, i+3, '"', false)
	case c|0x20 == 'q' && l.at(i+1) == '\'' && s.Dialect.ChosenQuotes:
		return l.scanChosenQuotes(i + 2)
	case c|0x20 == 'n' && l.at(i+1)|0x20 == 'q' && l.at(i+2) == '\'' && s.Dialect.ChosenQuotes:
		return l.scanChosenQuotes(i + 3)
	case c == '$' && s.Dialect.PrefixedStrings:
		return l.scanDollar(i)
	case c == '$' && s.Dialect.MoneyLiterals && isDigit(l.at(i+1)):
		return Symbol, i + 1
	case isDigit(c):
		return l.scanNumber(i)
	case l.inWord(i):
		return Word, l.skipWord(i)
	}
	return Symbol, i + 1
}

func (l *Lexer) inWord(i int) bool {
	c := l.at(i)
	if c == '#' {
		return l.syntax.Dialect.HashInWords
	}
	return isLetter(c) && (c < 0x80 || l.wideBlankAt(i) == 0) || isDigit(c) || c == '$'
}

// endOfFileMark is Ctrl-Z, which the copy command of Windows puts after the files that it joins.
const endOfFileMark = 0x1A

// wideBlankAt returns the length of the unseen character at i, or 0. They come with SQL that was copied from a web page
// and with files that were joined. As part of a word, one would join a name to its type, or hide an INSERT.
func (l *Lexer) wideBlankAt(i int) int {
	switch r, size := utf8.DecodeRune(l.src[i:]); r {
	case '\u00A0', '\u200B', '\uFEFF':
		return size
	}
	return 0
}

func (l *Lexer) skipWord(i int) int {
	for l.syntax.Delimiter == "" && i < len(l.src) && (l.src[i]|0x20)-'a' < 26 { // most of a word, without a call for each letter
		i++
	}
	for l.inWord(i) && !l.delimiterAt(i) {
		i++
	}
	return i
}

func (l *Lexer) scanNumber(start int) (Kind, int) {
	i := l.skipDigits(start)
	whole := l.at(i) != '.'
	if !whole {
		i = l.skipDigits(i + 1)
	}
	if l.at(i)|0x20 == 'e' {
		digits := i + 1
		if l.at(digits) == '+' || l.at(digits) == '-' {
			digits++
		}
		if isDigit(l.at(digits)) {
			i = l.skipDigits(digits)
		}
	}
	if end := l.skipWord(i); whole && end > i { // 0x1F, MySQL's 2fa, Teradata's 2M
		return Word, l.skipContinued(end)
	}
	return Number, i
}

// skipContinued passes the further lines of a 0x literal.
func (l *Lexer) skipContinued(i int) int {
	for l.syntax.Dialect.ContinuedLines && continuation(l.src[i:]) > 0 {
		i = l.skipWord(i + continuation(l.src[i:]))
	}
	return i
}

// scanChosenQuotes scans q'[text]' from its bracket, which may be any character.
func (l *Lexer) scanChosenQuotes(i int) (Kind, int) {
	closing := l.at(i)
	if pair := strings.IndexByte("([{<", closing); pair >= 0 {
		closing = ")]}>"[pair]
	}
	n := bytes.Index(l.src[min(i+1, len(l.src)):], []byte{closing, '\''})
	if n < 0 {
		return Unfinished, len(l.src)
	}
	return String, i + 1 + n + 2
}

func (l *Lexer) scanQuoted(kind Kind, i int, quote byte, backslash bool) (Kind, int) {
	for {
		n := bytes.IndexByte(l.src[i:], quote)
		if n < 0 {
			return Unfinished, len(l.src)
		}
		escaped := backslash && (n-len(bytes.TrimRight(l.src[i:i+n], `\`)))%2 == 1
		i += n + 1
		if escaped {
			continue
		}
		if l.at(i) != quote {
			return kind, i
		}
		i++
	}
}

func (l *Lexer) scanDollar(start int) (Kind, int) {
	i := start + 1
	for isLetter(l.at(i)) || i > start+1 && isDigit(l.at(i)) {
		i++
	}
	if l.at(i) != '$' {
		return Symbol, start + 1
	}
	tag := l.src[start : i+1]
	n := bytes.Index(l.src[i+1:], tag)
	if n < 0 {
		return Unfinished, len(l.src)
	}
	return String, i + 1 + n + len(tag)
}
