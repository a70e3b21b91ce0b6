package sqlserver

import (
	"slices"

	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/internal/sql/sqltype"
)

// batch follows the control of flow up to the next GO. Conditions and loops are not carried out.
type batch struct {
	// blocks has the open BEGIN ... END blocks, and next is what governs the coming statement alone.
	blocks  []control
	next    control
	hasRows bool
	// returned is set after a RETURN that depends on nothing.
	returned bool
	// variables has the type of each that has been declared.
	variables map[string]*sqltype.Type
}

type control uint8

const (
	always control = iota
	conditional
	repeated
)

// governing returns what decides whether the coming statement runs.
func (b *batch) governing() control { return slices.Max(append(b.blocks, b.next)) }

// follow is given each statement but an INSERT. A BEGIN is at the end of what comes before it, or stands alone.
func (b *batch) follow(l lex.Lexer) {
	switch {
	case l.Is("while"):
		b.next = repeated
	case l.IsAny("if", "else"):
		b.next = max(b.next, conditional)
	case l.Is("end") && len(b.blocks) > 0:
		b.blocks, b.next = b.blocks[:len(b.blocks)-1], always
	case l.IsAny("create", "alter"):
		b.next = always
		return
	case !l.Is("begin"):
		b.next = always
	}
	for ; !l.Done(); l.Skip() {
		const deepest = 64
		if opensBlock(l) && len(b.blocks) < deepest {
			if l.Sees("begin", "catch") {
				b.next = conditional
			}
			b.blocks, b.next = append(b.blocks, b.next), always
		} else if l.Is("set") {
			b.next = always // that was the statement that it governs
		}
	}
}

// swallowsInsert reports whether a definition whose body is one block goes on after it, with an INSERT outside any block.
func swallowsInsert(l lex.Lexer) bool {
	for l.AcceptAny("create", "or", "alter") {
	}
	if !l.IsAny("proc", "procedure", "trigger", "function") {
		return false
	}
	l.SeekWords("as", "begin")
	if l.Sees("as", "begin", "try") || l.Accept("as") && !opensBlock(l) {
		return false
	}
	for depth := 0; l.Kind > lex.Unfinished; l.Advance() {
		switch {
		case opensBlock(l), l.Is("case"):
			depth++
		case l.Is("end"):
			depth--
		case l.Sees("for", "insert"), l.Sees("after", "insert"), l.Sees("of", "insert"), l.Sees(",", "insert"): // a later trigger's event
			l.Advance()
		case depth == 0 && l.Is("insert"):
			return true
		}
	}
	return false
}

func opensBlock(l lex.Lexer) bool {
	return l.Accept("begin") && !l.IsAny("tran", "transaction", "distributed")
}
