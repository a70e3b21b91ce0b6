package dump

import (
	"slices"

	"github.com/irconv/irconv/internal/sql/catalog"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// followEffects notes a statement that would leave a server with other rows than those converted.
func (s *source) followEffects(l lex.Lexer, statement []byte) {
	if l.IsAny("select", "call", "execute", "update", "do") {
		s.forgetVariables(l)
		s.noteSelectInto(l)
	}
	if s.dialect.ChangesByAlias && l.IsAny("with", "update", "delete") {
		s.noteAliased(l)
	}
	switch {
	case l.Accept("select", "pg_catalog", ".", "lowrite"), l.Accept("select", "lowrite"):
		s.settings.Warnf("%s%s", s.in.Prefix(), LargeObjects)
	case s.runsChanges(l, statement):
		s.settings.Warnf("%s%s", s.in.Prefix(), RunsCode)
	case l.Accept("create", "or", "replace", "table"):
		s.noteIfInserted(l.QualifiedName(), noteRemoved)
	case l.Accept("create"):
		s.createRoutine(l, statement)
		s.createView(l)
		s.createTrigger(l)
	case l.IsAny("with", "merge"):
		for l.Kind > lex.Unfinished {
			if l.Accept("update") || l.Accept("delete", "from") || l.Accept("merge", "into") {
				l.Accept("only")
				s.noteIfInserted(l.QualifiedName(), noteRemoved)
			} else {
				l.Advance()
			}
		}
	case l.Accept("drop", "trigger"), l.Accept("drop", "rule"):
		s.dropTrigger(l)
	case l.Accept("drop", "database"), l.Accept("drop", "schema"):
		l.Accept("if", "exists")
		name, _ := l.Identifier()
		for _, e := range s.order {
			if t := e.declared.Latest(); t.Database == name || t.Namespace == name || t.Namespace == "" && name == s.dialect.DefaultSchema {
				s.note(noteRemoved, t)
			}
		}
	case l.AcceptAny("update", "delete", "truncate"), l.Accept("drop", "table"):
		for l.AcceptAny("low_priority", "ignore", "from", "table", "only") || l.Accept("if", "exists") {
		}
		// With several tables, those that change may be named only by their aliases.
		for named := true; !l.Done() && !l.IsAny("set", "where", "using"); {
			if named {
				s.noteIfInserted(l.QualifiedName(), noteRemoved)
			} else {
				l.Skip()
			}
			named = l.AcceptAny(",", "from", "join")
		}
	case l.Accept("alter", "table"):
		_, _ = l.Accept("if", "exists"), l.Accept("only")
		name := l.QualifiedName()
		s.switchTriggers(name, l)
		if changesColumns(l) {
			s.noteIfInserted(name, noteAltered)
		}
	}
}

// noteAliased tells of the tables that an UPDATE or DELETE reads, if what it changes is an alias or a named query.
func (s *source) noteAliased(l lex.Lexer) {
	changed := l
	for !changed.Done() && !changed.AcceptAny("update", "delete") {
		changed.Skip()
	}
	if changed.Accept("top") {
		changed.Skip()
	}
	changed.Accept("from")
	name := changed.QualifiedName()
	if len(name) != 1 || s.catalog.IsBookkeeping(name[0]) || s.catalog.Lookup(name...) != nil {
		return
	}
	for l.Kind > lex.Unfinished {
		if l.AcceptAny("from", "join") {
			s.noteIfInserted(l.QualifiedName(), noteRemoved)
		} else {
			l.Advance()
		}
	}
}

func (s *source) noteIfInserted(name []string, message string) {
	t := s.catalog.Lookup(name...)
	// A dump drops each table before it creates it, and MySQL's names may differ only in case.
	if t == nil || s.dialect.CaseSensitiveTables && !s.dialect.FoldsToLower && t.Name != name[len(name)-1] {
		return
	}
	if message == noteRemoved {
		s.doubtRows(t)
	}
	if s.emittedAs(t) != nil {
		s.note(message, t.Table)
	}
}

// noteSelectInto tells of a table that a query makes.
func (s *source) noteSelectInto(l lex.Lexer) {
	if !l.Is("select") {
		return
	}
	for !l.Done() && !l.Accept("into") {
		l.Skip()
	}
	if l.IsAny("outfile", "dumpfile", "temp", "temporary") {
		return
	}
	l.Accept("table")
	if name := l.QualifiedName(); name != nil && !s.catalog.IsBookkeeping(name[len(name)-1]) && s.settings.Selects(s.catalog.Named(name)) {
		s.note(noteQueried, s.catalog.Named(name))
	}
}

// noteRetyped is called after an ALTER, and tells of the tables whose rows it would have given other values.
func (s *source) noteRetyped(l lex.Lexer) {
	var tables []*catalog.Table
	switch {
	case l.Accept("alter", "type") && holds(l, "rename"):
		tables = s.catalog.Tables()
	case l.Accept("alter", "table") && (holds(l, "modify") || holds(l, "change") || holds(l, "type")):
		_, _ = l.Accept("if", "exists"), l.Accept("only")
		if t := s.catalog.Lookup(l.QualifiedName()...); t != nil {
			tables = append(tables, t)
			s.followAutoIncrement(t)
		}
	}
	for _, t := range tables {
		e := s.byFacts[t.Facts]
		if e != nil && slices.ContainsFunc(e.declared.Columns, func(old schema.Column) bool {
			i := t.Column(old.Name)
			return i >= 0 && changesValues(old.Type, t.Columns[i].Type)
		}) {
			s.note(noteAltered, t.Table)
		}
	}
}

// changesValues reports whether a column's values may be others once it has a new type. A wider one keeps them.
func changesValues(old, now schema.Type) bool {
	losesFraction := now.Fraction != nil && (old.Fraction == nil || *now.Fraction < *old.Fraction)
	losesLabel := slices.ContainsFunc(old.Labels, func(label string) bool { return !slices.Contains(now.Labels, label) })
	return old.Kind != now.Kind || now.Scale < old.Scale || losesFraction || losesLabel
}

// changesColumns reads the items of an ALTER TABLE.
func changesColumns(l lex.Lexer) bool {
	if ahead := l; ahead.Accept("rename") && ahead.QualifiedName() != nil && ahead.Done() {
		return false // the table's own name
	}
	for ; !l.Done(); l.Advance() {
		if item := l; !keepsName(item) && item.AcceptAny("add", "drop", "change", "rename") {
			item.Accept("(")
			if !item.IsAny("constraint", "primary", "unique", "key", "index", "foreign", "check", "fulltext", "spatial", "partition", "exclude",
				"period", "system", "to", "as", "default", "supplemental") {
				return true
			}
		}
		l.SkipItem()
	}
	return false
}

// keepsName reports whether an item is a CHANGE that gives a column the name that it has, and so is a MODIFY.
func keepsName(l lex.Lexer) bool {
	if !l.Accept("change") {
		return false
	}
	l.Accept("column")
	old, _ := l.Identifier()
	name, _ := l.Identifier()
	return name == old
}

// hidesCopy reports whether a COPY of rows lies inside a statement, which then lacks its semicolon.
func hidesCopy(l lex.Lexer) bool { return l.SeekWords("from", "stdin") }

// hidesInsert reports whether an INSERT lies inside a statement, other than in a routine or rule that it defines.
func hidesInsert(l lex.Lexer) bool {
	if l.IsAny("explain", "describe", "desc") && !holds(l, "analyze") || l.AcceptAny("create", "alter") && !l.IsAny("table", "index", "database", "schema") {
		return false
	}
	for ; l.Kind > lex.Unfinished; l.Advance() {
		if ahead := l; ahead.AcceptAny("insert", "replace") && ahead.IsAny("into", "ignore", "low_priority", "high_priority", "delayed") {
			return true
		}
	}
	return false
}
