package lex

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Error is a fault at a place in the text being read.
type Error struct {
	Offset int
	Err    error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [*Error] at the token.
func (l *Lexer) Errorf(format string, args ...any) error {
	return &Error{l.Start, fmt.Errorf(format, args...)}
}

// Expected returns an [*Error] saying that something else should stand here.
func (l *Lexer) Expected(what string) error {
	switch l.Kind {
	case EOF:
		return l.Errorf("expected %s, but nothing follows", what)
	case Unfinished:
		return l.Errorf("the quote or comment that starts %.20q is never closed", l.Text())
	}
	return l.Errorf("expected %s, found %.40q", what, l.Text())
}

// Done reports whether the statement has no more tokens.
func (l *Lexer) Done() bool { return l.Kind <= Terminator }

// Is reports whether the token is this symbol or keyword, which is given in lower case.
func (l *Lexer) Is(word string) bool {
	if l.End-l.Start != len(word) || l.Kind != Word && l.Kind != Symbol {
		return false
	}
	for i, c := range l.Text() {
		if lower(c) != word[i] {
			return false
		}
	}
	return true
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c | 0x20
	}
	return c
}

// upper leaves a name alone if it is in an encoding that is not known.
func upper(name string) string {
	if !utf8.ValidString(name) {
		return name
	}
	return strings.ToUpper(name)
}

// IsAny reports whether the token is one of the words.
func (l *Lexer) IsAny(words ...string) bool {
	for _, word := range words { //nolint:modernize // slices.ContainsFunc would make a call for each word
		if l.Is(word) {
			return true
		}
	}
	return false
}

// Accept passes the words if they all come next, in this order.
func (l *Lexer) Accept(words ...string) bool {
	if !l.Is(words[0]) {
		return false
	}
	ahead := *l
	for _, word := range words {
		if !ahead.Is(word) {
			return false
		}
		ahead.Advance()
	}
	*l = ahead
	return true
}

// AcceptText passes a text of whole tokens that leaves no comment open, if just that comes next.
func (l *Lexer) AcceptText(text []byte) bool {
	if len(text) == 0 || !bytes.HasPrefix(l.src[l.Start:], text) {
		return false
	}
	l.End = l.Start + len(text)
	l.Advance()
	return true
}

// AcceptAny passes the token if it is one of the words.
func (l *Lexer) AcceptAny(words ...string) bool {
	found := l.IsAny(words...)
	if found {
		l.Advance()
	}
	return found
}

// Sees reports whether the words come next, without passing them.
func (l *Lexer) Sees(words ...string) bool {
	ahead := *l
	return ahead.Accept(words...)
}

// SeekWords moves on, past terminators too, to where the words come next, and reports whether they do anywhere.
func (l *Lexer) SeekWords(words ...string) bool {
	for l.Kind > Unfinished && !l.Sees(words...) {
		l.Advance()
	}
	return l.Kind > Unfinished
}

// Skip passes the token, or the whole group if the token is ( or [.
func (l *Lexer) Skip() {
	for depth := 0; !l.Done(); {
		if l.IsAny("(", "[") {
			depth++
		} else if l.IsAny(")", "]") {
			depth--
		}
		l.Advance()
		if depth <= 0 {
			return
		}
	}
}

// ItemDone reports whether the token ends an item of a list: a comma, a closing parenthesis or the end.
func (l *Lexer) ItemDone() bool { return l.Done() || l.IsAny(",", ")") }

// SkipItem moves on until [Lexer.ItemDone].
func (l *Lexer) SkipItem() {
	for !l.ItemDone() {
		l.Skip()
	}
}

// Lower returns the token's value with ASCII letters in lower case.
func (l *Lexer) Lower() string {
	if l.Kind == Word && !slices.ContainsFunc(l.Text(), func(c byte) bool { return lower(c) != c }) {
		return string(l.Text())
	}
	value := l.AppendValue(make([]byte, 0, l.End-l.Start))
	for i, c := range value {
		value[i] = lower(c)
	}
	return string(value)
}

// Int passes a whole number that fits 32 bits, with an optional minus sign.
func (l *Lexer) Int() (int, bool) {
	ahead, sign := *l, 1
	if ahead.Accept("-") {
		sign = -1
	}
	if ahead.Kind != Number {
		return 0, false
	}
	n, err := strconv.ParseInt(string(ahead.Text()), 10, 32)
	if err != nil {
		return 0, false
	}
	ahead.Advance()
	*l = ahead
	return sign * int(n), true
}

// Identifier passes a name. A bare one is folded as the dialect does.
// In MySQL "x" counts, since a dump made with --compatible need not say ANSI_QUOTES.
func (l *Lexer) Identifier() (name string, ok bool) {
	switch {
	case l.Kind == Word && l.Dialect().FoldsToLower:
		name = l.Lower()
	case l.Kind == Word && l.Dialect().FoldsToUpper:
		name = upper(l.Value())
	case l.Kind == Word, l.Kind == Name, l.Kind == String && l.Dialect().StringNames:
		name = l.Value()
	case l.Kind == String && l.src[l.Start] == '"':
		name = string(appendUnquoted(nil, l.Text(), nil))
	default:
		return "", false
	}
	l.Advance()
	return name, true
}

// QualifiedName passes a name such as a, a.b or a..c and returns its parts, or nil if there is none.
func (l *Lexer) QualifiedName() []string {
	var parts []string
	for {
		part, ok := l.Identifier()
		if !ok && (parts == nil || !l.Is(".")) {
			return nil
		}
		parts = append(parts, part)
		if !l.Accept(".") {
			return parts
		}
	}
}
