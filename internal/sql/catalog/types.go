package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/internal/sql/sqltype"
	"github.com/irconv/irconv/schema"
)

// userType is an enum, a domain, an alias or a composite type.
type userType struct {
	sqltype.Type
	fields   *Table // of a composite type
	fallback string // a domain's DEFAULT expression
}

// typeKey folds the name where the dialect ignores its case.
func (c *Catalog) typeKey(k key) key {
	if c.syntax.Dialect.FoldsToLower {
		return k
	}
	return k.fold()
}

func (c *Catalog) findType(name []string) *userType {
	c.lookups++
	if name == nil {
		return nil
	}
	for _, k := range c.keys(name) {
		if t := c.types[c.typeKey(k)]; t != nil {
			return t
		}
	}
	return nil
}

func (c *Catalog) createType(l *lex.Lexer) (err error) {
	name := l.QualifiedName()
	if name == nil {
		return l.Expected("the type's name")
	}
	k := c.keys(name)[0]
	t := &userType{Type: sqltype.Type{Source: k.name}}
	if k.namespace != "" {
		t.Source = k.namespace + "." + k.name
	}
	t.Kind, t.Nullable = schema.Text, true
	switch {
	case l.Accept("as", "enum", "("):
		t.Kind, t.Name = schema.Enum, t.Source
		t.Labels, err = sqltype.Labels(l)
	case l.Accept("from"):
		t.Type, err = c.typeParser().Parse(l)
		t.Nullable = !l.Accept("not", "null")
	case l.Accept("as") && l.Is("("):
		d := c.newDraft(k)
		err = c.readElements(l, d)
		if err == nil {
			err = c.finish(d)
		}
		t.fields = d.Table
		if err != nil {
			err = inTable(d.Table, l.Start, err)
		}
	}
	if err == nil {
		c.types[c.typeKey(k)] = t
	}
	return err
}

func (c *Catalog) createDomain(l *lex.Lexer) error {
	name := l.QualifiedName()
	if name == nil {
		return l.Expected("the domain's name")
	}
	l.Accept("as")
	// A domain's NOT NULL is not taken: PostgreSQL lets such a column hold NULL all the same.
	t, err := c.typeParser().Parse(l)
	if err != nil {
		return err
	}
	domain := &userType{Type: t}
	for !l.Done() && !l.Is("default") {
		l.Skip()
	}
	if l.Accept("default") {
		domain.fallback, c.domainsHaveDefaults = readExpression(l), true
	}
	c.types[c.typeKey(c.keys(name)[0])] = domain
	return nil
}

// alterType follows ADD VALUE and RENAME VALUE, also in the columns that already have the type.
func (c *Catalog) alterType(l *lex.Lexer) error {
	t := c.findType(l.QualifiedName())
	adds := l.Accept("add", "value")
	if t == nil || t.Kind != schema.Enum || !adds && !l.Accept("rename", "value") {
		return nil
	}
	l.Accept("if", "not", "exists")
	if l.Kind != lex.String {
		return l.Expected("a quoted label")
	}
	label := l.Value()
	l.Advance()
	relation := l.Lower()
	l.Advance()
	other := l.Value()

	labels := slices.Clone(t.Labels)
	switch own, beside := slices.Index(labels, label), slices.Index(labels, other); {
	case !adds && own >= 0 && beside < 0:
		labels[own] = other
	case !adds || own >= 0:
		return nil
	case relation == "before" && beside >= 0:
		labels = slices.Insert(labels, beside, label)
	case relation == "after" && beside >= 0:
		labels = slices.Insert(labels, beside+1, label)
	default:
		labels = append(labels, label)
	}
	c.relabel(t.Name, labels)
	return nil
}

func (c *Catalog) relabel(name string, labels []string) {
	update := func(t schema.Type) (schema.Type, bool) {
		target := &t
		if t.Kind == schema.Array {
			t.Elem = new(*t.Elem)
			target = t.Elem
		}
		target.Labels = labels
		return t, target.Kind == schema.Enum && target.Name == name
	}
	for k, user := range c.types {
		if t, uses := update(user.Type.Type); uses && (k.database == c.database || k.database == "") {
			user.Type.Type = t
		}
	}
	for _, e := range c.entries {
		if e.table == nil || !strings.EqualFold(e.table.Database, c.database) {
			continue
		}
		for i, col := range e.table.Columns {
			if t, uses := update(col.Type); uses {
				e.edit().Columns[i].Type = t
			}
		}
	}
}

// addGeometryColumn follows PostGIS's AddGeometryColumn([[catalog,] schema,] table, column, srid, type, dimensions[, typmod]).
func (c *Catalog) addGeometryColumn(l *lex.Lexer) error {
	var args []string
	for more := true; more; more = l.Accept(",") {
		if !l.IsAny("true", "false") {
			args = append(args, l.Value())
		}
		l.SkipItem()
	}
	const fromColumn = 4
	column := len(args) - fromColumn
	if column < 1 {
		return nil
	}
	e := c.find(slices.DeleteFunc(args[:column:column], func(part string) bool { return part == "" }))
	if e == nil {
		return nil
	}
	declared := "geometry"
	if srid, err := strconv.Atoi(args[column+1]); err == nil && srid > 0 {
		declared = fmt.Sprintf("geometry(geometry,%d)", srid)
	}
	definition := lex.New(c.syntax, []byte(lex.QuoteName(l.Dialect(), args[column])+" "+declared))
	add, err := c.readAddColumn(&definition)
	if err != nil {
		return err
	}
	return e.applyToFamily(add)
}
