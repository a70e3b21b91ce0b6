// Package catalog follows a script's DDL, one statement at a time, and knows its tables at each point.
//
// A dump reader's loop is:
//
//	st, err := c.Syntax().Next(buf, atEOF) // lex.ErrMore: read on
//	err = c.Apply(buf[st.Start:st.End])    // any statement that carries no rows
//
// and, for one that does:
//
//	l := lex.New(c.Syntax(), buf)
//	l.Accept("insert", "into")
//	table := c.Lookup(l.QualifiedName()...)
package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/internal/sql/sqltype"
	"github.com/irconv/irconv/schema"
)

// Catalog is the tables and types that a script has created so far. It is for one goroutine,
// but the tables it hands out never change and may be shared.
type Catalog struct {
	syntax     lex.Syntax
	limits     schema.Limits
	database   string
	searchPath []string
	// lastNamespace is the last schema that a table was made in.
	lastNamespace string

	entries                      []*entry
	exact                        map[key]*entry
	folded                       map[key][]*entry // by namespace and name in lower case, of any database
	types                        map[key]*userType
	sequences                    map[key]*Sequence
	lastList                     lastList
	renamed, domainsHaveDefaults bool
	copied                       int // columns taken from other tables
	lookups                      int // of types and of tables to copy, whose answers may change
}

type key struct{ database, namespace, name string }

func (k key) fold() key { return key{"", strings.ToLower(k.namespace), strings.ToLower(k.name)} }

// entry is a table's place in the catalog, which outlasts each version of the table.
type entry struct {
	table    *Table // nil once dropped
	shared   bool   // table has been handed out, so it is copied before a change
	seeded   bool
	children []*entry // tables that inherit from it, and its partitions
}

// New returns an empty catalog for a script in the dialect.
func New(dialect schema.Dialect, limits schema.Limits) *Catalog {
	return &Catalog{
		syntax: lex.For(dialect), limits: limits,
		exact: map[key]*entry{}, folded: map[key][]*entry{}, types: map[key]*userType{}, sequences: map[key]*Sequence{},
	}
}

// Seed adds tables known from elsewhere, as for a dump that has only data.
// [Catalog.Lookup] finds them whatever database the script uses. A CREATE TABLE replaces one.
func (c *Catalog) Seed(tables ...*schema.Table) {
	for _, t := range tables {
		table := &Table{Table: t, Extras: make([]Extra, len(t.Columns)), DefaultsUnknown: true, Facts: &Facts{Syntax: c.syntax}}
		table.renumber(0)
		c.SeedDeclared(table)
	}
}

// SeedDeclared is [Catalog.Seed] for tables from another script.
func (c *Catalog) SeedDeclared(tables ...*Table) {
	for _, t := range tables {
		e := c.add(t)
		e.shared, e.seeded = true, true
		for _, extra := range t.Extras {
			if s := extra.Sequence; s != nil && s.name != (key{}) {
				c.nameSequence(s, s.name)
			}
		}
	}
}

// Syntax returns the lexical rules now in force.
func (c *Catalog) Syntax() lex.Syntax { return c.syntax }

// SetSyntax changes them, for a reader that follows more of a script's settings than [lex.Syntax.After] does.
func (c *Catalog) SetSyntax(s lex.Syntax) { c.syntax = s }

// Database returns the database last chosen with USE or \connect.
func (c *Catalog) Database() string { return c.database }

// Use chooses the database, for a reader that learns it from something other than a statement.
func (c *Catalog) Use(database string) { c.database, c.searchPath = database, nil }

// Lookup returns the table that a name means now, or nil. The name's parts are as
// [lex.Lexer.QualifiedName] returns them. If no name matches exactly, one that
// differs only in case is taken, provided there is just one.
// The result is the same pointer until a statement changes the table.
func (c *Catalog) Lookup(name ...string) *Table {
	e := c.find(name)
	if e == nil {
		return nil
	}
	e.shared = true
	return e.table
}

// Assume adds a table that the script fills and never creates. Its columns are text.
func (c *Catalog) Assume(name, columns []string) (*Table, error) {
	d := c.newDraft(c.keys(name)[0])
	d.DefaultsUnknown = true
	for _, column := range columns {
		d.merge(schema.Column{Name: column, Type: schema.Type{Kind: schema.Text, Nullable: true}}, Extra{})
	}
	if err := d.Validate(c.limits); err != nil {
		return nil, err
	}
	c.add(d.Table).shared = true
	return d.Table, nil
}

// Named returns a table with no columns under the name that it would be created with.
func (c *Catalog) Named(name []string) *schema.Table { return c.newDraft(c.keys(name)[0]).Table.Table }

// Partitions returns the partitions of a table, at any depth.
func (c *Catalog) Partitions(t *Table) (partitions []*Table) {
	root := c.exact[t.fullName()]
	if root == nil || !t.Partitioned {
		return nil
	}
	for _, e := range root.family()[1:] {
		partitions, e.shared = append(partitions, e.table), true
	}
	return partitions
}

// SharesRows reports whether a query of the table may see rows that were inserted into another: it has heirs, or is a partition.
func (c *Catalog) SharesRows(t *Table) bool {
	e := c.exact[t.fullName()]
	return e == nil || len(e.children) > 0 || slices.ContainsFunc(c.entries, func(parent *entry) bool {
		return parent.table != nil && parent.table.Partitioned && slices.Contains(parent.children, e)
	})
}

// Tables returns the tables in the order of their creation.
func (c *Catalog) Tables() []*Table {
	c.entries = slices.DeleteFunc(c.entries, func(e *entry) bool { return e.table == nil })
	tables := make([]*Table, len(c.entries))
	for i, e := range c.entries {
		tables[i], e.shared = e.table, true
	}
	return tables
}

// HasRenamed reports whether any table has been given another name.
func (c *Catalog) HasRenamed() bool { return c.renamed }

// keys returns what a name may mean, best first. The first is where a new object goes.
func (c *Catalog) keys(name []string) []key {
	n := len(name)
	k := key{database: c.database, name: name[n-1]}
	switch {
	case n == 1:
		keys := make([]key, 0, len(c.searchPath)+1)
		for _, namespace := range c.searchPath {
			keys = append(keys, key{k.database, c.namespace(namespace), k.name})
		}
		return append(keys, k)
	case c.syntax.Dialect.NoSchemas:
		k.database = name[n-2]
	case n > 2:
		k.database = name[n-3]
		fallthrough
	default:
		k.namespace = c.namespace(name[n-2])
	}
	return []key{k}
}

// namespace returns the name, or nothing for the dialect's default schema.
func (c *Catalog) namespace(name string) string {
	d := c.syntax.Dialect
	if name == d.DefaultSchema || strings.EqualFold(name, d.DefaultSchemaAnyCase) {
		return ""
	}
	return name
}

func (c *Catalog) findExact(name []string) *entry {
	if len(name) == 0 {
		return nil
	}
	for _, k := range c.keys(name) {
		if e := c.exact[k]; e != nil {
			return e
		}
	}
	return nil
}

func (c *Catalog) find(name []string) *entry {
	if e := c.findExact(name); e != nil || len(name) == 0 {
		return e
	}
	for _, k := range c.keys(name) {
		var sameCase, anyCase []*entry
		for _, e := range c.folded[k.fold()] {
			t := e.table
			if !e.seeded && k.database != "" && t.Database != "" && !strings.EqualFold(t.Database, k.database) {
				continue
			}
			anyCase = append(anyCase, e)
			if t.Name == k.name && t.Namespace == k.namespace {
				sameCase = append(sameCase, e)
			}
		}
		if len(sameCase) == 1 {
			return sameCase[0]
		}
		if len(anyCase) == 1 {
			return anyCase[0]
		}
	}
	return c.findInUsersSchema(name)
}

// findInUsersSchema takes the schema that the script's tables are in, or that it names though they have none, for the user's.
func (c *Catalog) findInUsersSchema(name []string) *entry {
	switch {
	case !c.syntax.Dialect.UnstatedSchema:
		return nil
	case len(name) == 1:
		return c.findExact([]string{c.lastNamespace, name[0]})
	case c.lastNamespace == "":
		return c.findExact(name[len(name)-1:])
	}
	return nil
}

func (c *Catalog) add(t *Table) *entry {
	e := &entry{table: t}
	c.lastNamespace = cmp.Or(t.Namespace, c.lastNamespace)
	c.entries = append(c.entries, e)
	c.link(e)
	return e
}

// link files the entry under its table's name, in place of any table of that name.
func (c *Catalog) link(e *entry) {
	k := e.table.fullName()
	c.drop(c.exact[k])
	c.exact[k] = e
	c.folded[k.fold()] = append(c.folded[k.fold()], e)
}

func (c *Catalog) unlink(e *entry) {
	k := e.table.fullName()
	delete(c.exact, k)
	c.folded[k.fold()] = slices.DeleteFunc(c.folded[k.fold()], func(other *entry) bool { return other == e })
}

func (c *Catalog) drop(e *entry) {
	if e != nil {
		c.unlink(e)
		e.table = nil
	}
}

// edit returns the entry's table, ready to be changed.
func (e *entry) edit() *Table {
	if e.shared {
		e.table, e.shared = e.table.clone(), false
	}
	return e.table
}

func (c *Catalog) typeParser() sqltype.Parser {
	return sqltype.Parser{Limits: c.limits, Defined: func(name []string) (sqltype.Type, bool) {
		if t := c.findType(name); t != nil {
			return t.Type, true
		}
		return sqltype.Type{}, false
	}}
}
