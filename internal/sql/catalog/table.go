package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// Table is a table and what a dump reader needs to know beyond its schema.
type Table struct {
	*schema.Table
	// Extras has one item for each column.
	Extras []Extra
	// Partitioned marks a PostgreSQL parent whose rows are all in its partitions.
	Partitioned bool
	// Foreign marks a table whose rows are on another server.
	Foreign bool
	// DefaultsUnknown marks a table that did not come from SQL, whose extras say nothing.
	DefaultsUnknown bool
	// Facts is the same for every version of the table, under any name, and so tells it from all others.
	*Facts

	charset, collation string // MySQL's defaults for the table
	// columns is an index by name, which only a wide table has.
	columns map[string]int
}

// Facts is what is known of a table besides its columns. It changes in place, so only the catalog's goroutine may use it.
type Facts struct {
	// Unique lists the unique keys other than the primary one.
	Unique [][]string
	// Indexed is set if there is an index besides the primary key, and Refers if there is a foreign key.
	Indexed, Refers bool
	// Yields is set if a key has SQLite's ON CONFLICT REPLACE or IGNORE.
	Yields bool
	// Filled is for a reader to set once the table has rows.
	Filled bool
	// Syntax is the rules under which it was created, and so those of its defaults.
	Syntax lex.Syntax
	// SkippedAs is for a reader to set to the name under which it first skipped rows.
	SkippedAs string
	// EarlierNames has, as tables without columns, the names that it lost while it had rows.
	EarlierNames []*schema.Table
	// RenamedColumns has the old and the new name of each column that was renamed while it had rows.
	RenamedColumns [][2]string
	renamed        *schema.Table
	// Engine is MySQL's storage engine in lower case, if the table names one.
	Engine string
}

// Extra is what a column's definition says beyond its type.
type Extra struct {
	// Generated marks a column computed from the others. Dumps usually leave its values out.
	Generated bool
	// Invisible marks a MySQL column that an INSERT with no column list does not fill.
	Invisible bool
	// AutoIncrement marks AUTO_INCREMENT, IDENTITY and serial columns.
	AutoIncrement bool
	// Sequence, if set, numbers the rows that give the column no value.
	Sequence *Sequence
	// Default is the DEFAULT expression as written, or empty.
	Default string
	// DefaultOnNull is set if a NULL that a row gives stands for the default.
	DefaultOnNull bool
	// Charset is the column's or else the table's character set, in lower case, if either names one.
	Charset string
	// Collation is likewise the name of its collation, or of the one that a unique key compares it by.
	Collation string
}

// exactColumn returns the position of the column of just that name.
func (t *Table) exactColumn(name string) (int, bool) {
	if t.columns != nil {
		i, ok := t.columns[name]
		return i, ok
	}
	i := t.Index(name)
	return i, i >= 0
}

// Column returns the position of the named column, or -1. If no name
// matches exactly, the first that differs only in case is taken.
func (t *Table) Column(name string) int {
	if i, ok := t.exactColumn(name); ok {
		return i
	}
	return slices.IndexFunc(t.Columns, func(c schema.Column) bool { return strings.EqualFold(c.Name, name) })
}

func (t *Table) fullName() key { return key{t.Database, t.Namespace, t.Name} }

// clone copies what a statement may change. Types are replaced whole, so their insides stay shared.
func (t *Table) clone() *Table {
	c, inner := *t, *t.Table
	inner.Columns, inner.PrimaryKey = slices.Clone(t.Columns), slices.Clone(t.PrimaryKey)
	c.Table, c.Extras, c.columns = &inner, slices.Clone(t.Extras), maps.Clone(t.columns)
	return &c
}

func (t *Table) insert(at int, c schema.Column, extra Extra) {
	t.Columns, t.Extras = slices.Insert(t.Columns, at, c), slices.Insert(t.Extras, at, extra)
	t.renumber(at)
}

func (t *Table) remove(at int) {
	delete(t.columns, t.Columns[at].Name)
	t.Columns, t.Extras = slices.Delete(t.Columns, at, at+1), slices.Delete(t.Extras, at, at+1)
	t.renumber(at)
}

func (t *Table) renumber(from int) {
	const wide = 32 // a search of fewer columns is as quick, and saves a map for each table
	if t.columns == nil && len(t.Columns) > wide {
		t.columns, from = make(map[string]int, len(t.Columns)), 0
	}
	for i := from; i < len(t.Columns) && t.columns != nil; i++ {
		t.columns[t.Columns[i].Name] = i
	}
}

func (t *Table) rename(at int, name string) {
	old := t.Columns[at].Name
	if t.Filled && old != name {
		t.RenamedColumns = append(t.RenamedColumns, [2]string{old, name})
	}
	if i := slices.Index(t.PrimaryKey, old); i >= 0 {
		t.PrimaryKey[i] = name
	}
	delete(t.columns, old)
	t.Columns[at].Name = name
	if t.columns != nil {
		t.columns[name] = at
	}
	for _, key := range t.Unique {
		if i := slices.Index(key, old); i >= 0 {
			key[i] = name
		}
	}
}

// inherit appends the parent's columns, merging those that the table already has.
func (t *Table) inherit(parent *Table) {
	for i, c := range parent.Columns {
		t.merge(c, parent.Extras[i])
	}
}

func (t *Table) merge(c schema.Column, extra Extra) {
	i, ok := t.exactColumn(c.Name)
	if !ok {
		t.insert(len(t.Columns), c, extra)
		return
	}
	t.Columns[i].Type.Nullable = t.Columns[i].Type.Nullable && c.Type.Nullable
	t.Extras[i].Generated = t.Extras[i].Generated || extra.Generated
	if extra.Default != "" {
		t.Extras[i].Default, t.Extras[i].Sequence = extra.Default, extra.Sequence
	}
}

// Latest returns a version of the table that has the last name it was given.
func (t *Table) Latest() *schema.Table { return cmp.Or(t.renamed, t.Table) }
