package dump

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/sql/catalog"
	"github.com/irconv/irconv/internal/sql/expr"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// emitted is a table whose rows have begun. Its name and columns no longer change.
type emitted struct {
	table *schema.Table
	// declared is its latest version that had rows.
	declared *catalog.Table
	// leftToServer names the columns that are not written because of their defaults.
	leftToServer []string
	// unread names those whose values nothing looks at.
	unread []string
	keys   keyCheck
	// numberedBy is the sequence that a column was last given after its rows.
	numberedBy *catalog.Sequence
}

// finalKey returns the name that the table has now.
func (e *emitted) finalKey() format.Key { return format.KeyOf(e.declared.Latest()) }

// emit returns what a table's rows are written as. It fixes the columns at the first
// of them, leaving out those whose values only a server could compute.
func (s *source) emit(declared *catalog.Table, fields []int, to target) (*emitted, error) {
	e := s.emittedAs(declared)
	if e != nil {
		e.declared, s.byFacts[declared.Facts] = declared, e
		return e, nil
	}
	present := make([]bool, len(declared.Columns))
	var defaults []bool
	for field, i := range fields {
		generated := declared.Extras[i].Generated
		if generated && s.dialect.DumpsGenerated && to.firstRow != nil && defaults == nil {
			var err error
			defaults, err = to.firstRow()
			if err != nil {
				return nil, err
			}
		}
		// pg_dump and some of MySQL's clients write DEFAULT in the place of a generated value.
		present[i] = !generated || s.dialect.DumpsGenerated && (field >= len(defaults) || !defaults[field])
	}
	e = &emitted{declared: declared, unread: s.unreadColumns(declared.Table)}
	t := s.shaped(declared, func(i int) bool {
		kept := present[i] || slices.Contains(e.unread, declared.Columns[i].Name) || s.canFill(declared, i)
		if !kept && declared.Extras[i].Default != "" {
			e.leftToServer = append(e.leftToServer, declared.Columns[i].Name)
		}
		return kept
	})
	e.table = s.unusedName(t)
	s.emitted[format.KeyOf(e.table)], s.byFacts[declared.Facts], s.order = e, e, append(s.order, e)
	return e, nil
}

func (s *source) unreadColumns(t *schema.Table) (names []string) {
	if s.settings.Unread == nil {
		return nil
	}
	for i, unread := range s.settings.Unread(s.unusedName(t)) {
		if unread {
			names = append(names, t.Columns[i].Name)
		}
	}
	return names
}

// emittedAs returns what the table, or one of its name that it replaced, is written as; or nil.
func (s *source) emittedAs(t *catalog.Table) *emitted {
	if e := s.byFacts[t.Facts]; e != nil {
		return e
	}
	if e := s.emitted[format.KeyOf(t.Table)]; e != nil && e.finalKey() == format.KeyOf(t.Table) {
		return e
	}
	return nil
}

// canFill reports whether a column that rows leave out can be written all the same.
func (s *source) canFill(t *catalog.Table, column int) bool {
	extra := t.Extras[column]
	switch {
	case t.DefaultsUnknown || extra.Generated:
		return false
	case extra.Sequence != nil || extra.Default == "" || s.settings.OddToNull:
		return true
	}
	l := lex.New(t.Syntax, []byte(extra.Default))
	e := expr.Evaluator{Language: s.dialect.Language, Limits: s.settings.Limits, Arena: new(cell.Arena)}
	v, err := e.Item(&l)
	return err == nil && v.Kind != expr.Default
}

// columnsOf returns the written column of each field, or -1.
func (e *emitted) columnsOf(declared *catalog.Table, fields []int) ([]int, error) {
	if e.table == declared.Table {
		return fields, nil
	}
	columns := make([]int, len(fields))
	for i, field := range fields {
		name := declared.Columns[field].Name
		columns[i] = e.table.Index(name)
		if columns[i] < 0 {
			columns[i] = slices.IndexFunc(e.table.Columns, func(c schema.Column) bool { return strings.EqualFold(c.Name, name) })
		}
		switch {
		case columns[i] >= 0 || declared.Extras[field].Generated:
		case slices.Contains(e.leftToServer, name):
			return nil, fmt.Errorf("these rows have the column %q, which the table's first rows left to the server; --odd-values null makes it NULL in those", name)
		default:
			return nil, fmt.Errorf("these rows have the column %q, which the table's first rows or the given schema lack; load the script and dump the result", name)
		}
	}
	return columns, nil
}

// shaped returns the table to read a declared one as: the given one of its name, if there is one.
func (s *source) shaped(declared *catalog.Table, keep func(declaredColumn int) bool) *schema.Table {
	t := declared.Table
	if s.given != nil {
		if given := s.given.Lookup(nameOf(declared.Table)...); given != nil {
			t = given.Clone()
			t.Database, t.Namespace, t.Name = declared.Database, declared.Namespace, declared.Name
		}
	}
	var c schema.Column // one for all, since Retype moves it to the heap
	for at := 0; at < len(t.Columns); at++ {
		c = t.Columns[at]
		if s.dialect.Retype != nil {
			s.dialect.Retype(&c)
		}
		i := declared.Column(c.Name)
		kept := i < 0 || keep(i)
		if kept && c.Type.Equal(t.Columns[at].Type) && c.AsText == t.Columns[at].AsText {
			continue
		}
		if t == declared.Table { // most tables are written as declared, and are not copied
			t = t.Clone()
		}
		t.Columns[at] = c
		if !kept {
			s.leaveOut(t, at, declared.Extras[i].Default != "")
			at--
		}
	}
	return t
}

func (s *source) leaveOut(t *schema.Table, column int, hasDefault bool) {
	name, message := t.Columns[column].Name, noteLeftOut
	if hasDefault {
		message = noteLeftOutTime
	}
	s.notes.add(message, fmt.Sprintf("column %q of table %q", name, t.QualifiedName()))
	t.Columns, t.Avro = slices.Delete(t.Columns, column, column+1), ""
	if slices.Contains(t.PrimaryKey, name) {
		t.PrimaryKey = nil
	}
}

func (s *source) Tables() (tables []*schema.Table) {
	listed := make(map[*emitted]bool, len(s.order))
	var selected []*catalog.Table
	for _, declared := range s.catalog.Tables() {
		switch e := s.emittedAs(declared); {
		case e != nil && !listed[e]:
			tables, listed[e] = append(tables, e.completed(declared.Table)), true
		case e != nil || declared.Partitioned || declared.Foreign || s.superseded(declared) || !s.settings.Selects(declared.Table):
			continue
		default:
			tables = append(tables, s.unusedName(s.shaped(declared, func(int) bool { return true })))
		}
		selected = append(selected, declared)
	}
	for _, e := range s.order {
		if !listed[e] { // dropped since
			tables = append(tables, e.table)
		}
	}
	if s.ended {
		s.tellNotes(true)
		if s.settings.ToScript {
			s.warnOfWhatIsNotCarried(selected)
		}
	}
	return tables
}

// superseded reports whether a given table has been created anew in the dump's own database.
func (s *source) superseded(t *catalog.Table) bool {
	if s.given == nil || t.Database == s.catalog.Database() {
		return false
	}
	name := nameOf(t.Table)
	found := s.catalog.Lookup(name...)
	return s.given.Lookup(name...) == t && found != nil && found != t
}

// completed adds the key and comments that were declared after the rows.
func (e *emitted) completed(declared *schema.Table) *schema.Table {
	if e.table == declared {
		return declared
	}
	t := e.table.Clone()
	if t.PrimaryKey == nil && !slices.ContainsFunc(declared.PrimaryKey, func(name string) bool { return t.Index(name) < 0 }) {
		t.PrimaryKey = declared.PrimaryKey
	}
	t.Comment = cmp.Or(t.Comment, declared.Comment)
	for _, c := range declared.Columns {
		if c.Comment == "" {
			continue
		}
		if i := t.Index(c.Name); i >= 0 {
			t.Columns[i].Comment = cmp.Or(t.Columns[i].Comment, c.Comment)
		}
	}
	return t
}

func nameOf(t *schema.Table) []string {
	if t.Namespace == "" {
		return []string{t.Name}
	}
	return []string{t.Namespace, t.Name}
}
