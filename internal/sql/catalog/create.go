package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/limit"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// draft is a CREATE TABLE being read. Its parts come together only at the end, because
// the parents and the character set follow the columns.
type draft struct {
	*Table
	parents []*entry
	own     []column
	// typed says that the columns come from a parent or a type, and the list only adds constraints.
	typed       bool
	firstNumber int64
	constraints
}

func (c *Catalog) newDraft(k key) *draft {
	return &draft{Table: &Table{
		Table: &schema.Table{Database: k.database, Namespace: k.namespace, Name: k.name, Dialect: c.syntax.Dialect.Name},
		Facts: &Facts{Syntax: c.syntax},
	}}
}

func (c *Catalog) createTable(l *lex.Lexer, foreign bool) error {
	start := l.Start
	ifNew := l.Accept("if", "not", "exists")
	name := l.QualifiedName()
	if name == nil {
		return l.Expected("the table's name")
	}
	k := c.keys(name)[0]
	if old := c.exact[k]; ifNew && old != nil && !old.seeded || c.IsBookkeeping(k.name) {
		return nil
	}
	d := c.newDraft(k)
	d.Foreign = foreign
	described, err := c.readTable(l, d)
	if err == nil && described {
		err = c.finish(d)
	}
	if err != nil {
		return inTable(d.Table, start, err)
	}
	if !described {
		return nil
	}
	if err := d.Validate(c.limits); err != nil {
		return &lex.Error{Offset: start, Err: err}
	}
	e := c.add(d.Table)
	for _, parent := range d.parents {
		parent.children = append(parent.children, e)
	}
	return nil
}

// inTable adds the table's name to an error, and a place if it has none.
func inTable(t *Table, offset int, err error) error {
	if placed, ok := errors.AsType[*lex.Error](err); ok {
		offset = placed.Offset
	}
	return &lex.Error{Offset: offset, Err: fmt.Errorf("table %.80q: %w", t.QualifiedName(), err)}
}

// readTable reads what follows the name. A table made from a query is not described.
func (c *Catalog) readTable(l *lex.Lexer, d *draft) (described bool, err error) {
	if l.Is(",") { // Teradata's options
		for !l.Done() && !l.IsAny("(", "as") {
			l.Advance()
		}
	}
	switch {
	case l.AcceptAny("like", "sameas"), l.Dialect().CopiesByAs && copiesTable(*l) && l.Accept("as"):
		return true, c.readLike(l, d)
	case l.Accept("partition", "of"):
		d.typed = true
		err = c.readParent(l, d)
	case l.Accept("of"):
		d.typed = true
		err = c.readRowType(l, d)
	case l.Is("("):
	case fromQuery(*l):
		return false, nil
	default:
		err = l.Expected("a list of columns in parentheses")
	}
	if err == nil && l.Is("(") {
		afterList := *l
		err = c.readList(l, d)
		if err == nil {
			afterList = *l
		}
		// Before a query the list may have only names. Where statements need no terminator, a query after it is another one.
		if !l.Dialect().Batches && fromQuery(afterList) {
			return false, nil
		}
	}
	if err != nil {
		return false, err
	}
	return true, c.readOptions(l, d)
}

func copiesTable(l lex.Lexer) bool { return l.Accept("as") && l.QualifiedName() != nil && l.Is("with") }

func fromQuery(l lex.Lexer) bool {
	if l.Dialect().Batches { // what follows a list of columns may be another statement
		return !l.Is("(") && !l.Done()
	}
	for ; !l.Done() && !l.Is("create"); l.Skip() {
		if l.Is("select") || l.Accept("as") && l.IsAny("select", "sel", "(", "with", "table", "values", "execute") {
			return true
		}
	}
	return false
}

func (c *Catalog) readSource(l *lex.Lexer) (*entry, error) {
	c.lookups++
	at := *l
	name := l.QualifiedName()
	if e := c.find(name); e != nil {
		return e, nil
	}
	return nil, at.Errorf("it takes columns from %.80q, which is not defined before it; include that table's definition", strings.Join(name, "."))
}

func (c *Catalog) readParent(l *lex.Lexer, d *draft) error {
	parent, err := c.readSource(l)
	if err != nil {
		return err
	}
	if !slices.Contains(d.parents, parent) {
		d.parents = append(d.parents, parent)
		d.inherit(parent.table)
	}
	if err := c.countCopies(parent.table); err != nil {
		return err
	}
	if d.typed {
		d.key = parent.table.PrimaryKey
	}
	return c.checkWidth(len(d.Columns))
}

func (c *Catalog) readRowType(l *lex.Lexer, d *draft) error {
	at := *l
	t := c.findType(l.QualifiedName())
	if t == nil || t.fields == nil {
		return at.Expected("a composite type that is defined before it")
	}
	d.inherit(t.fields)
	return c.countCopies(t.fields)
}

func (c *Catalog) readLike(l *lex.Lexer, d *draft) error {
	source, err := c.readSource(l)
	if err != nil {
		return err
	}
	for i, col := range source.table.Columns {
		extra := source.table.Extras[i]
		if s := extra.Sequence; s != nil && s.name == (key{}) {
			extra.Sequence = nil // the copy counts for itself
		}
		d.own = append(d.own, column{Column: col, Extra: extra})
	}
	withKey, withDefaults := l.Dialect().LikeCopiesKey, !l.Dialect().FoldsToLower
	for ; !l.ItemDone(); l.Skip() {
		withKey = withKey || l.Sees("including", "all") || l.Sees("including", "indexes")
		withDefaults = withDefaults || l.Sees("including", "all") || l.Sees("including", "defaults")
	}
	if withKey {
		d.key = source.table.PrimaryKey
		for _, key := range source.table.Unique {
			d.unique = append(d.unique, slices.Clone(key))
		}
	}
	for i := len(d.own) - len(source.table.Columns); i < len(d.own) && !withDefaults; i++ {
		d.own[i].Extra = Extra{}
	}
	d.charset, d.collation, d.Engine = source.table.charset, source.table.collation, source.table.Engine
	return errors.Join(c.checkWidth(len(d.own)), c.countCopies(source.table))
}

// widestCopies is how many tables of the greatest width a script may get by copying.
// A copy takes a few bytes to ask for, and megabytes to hold.
const widestCopies = 100

func (c *Catalog) countCopies(source *Table) error {
	c.copied += len(source.Columns)
	if c.copied/widestCopies > limit.Columns.Of(c.limits.Columns) {
		return limit.Columns.Exceeded("a hundredth of the columns copied from other tables", c.limits.Columns)
	}
	return nil
}

func (c *Catalog) checkWidth(columns int) error {
	if columns > limit.Columns.Of(c.limits.Columns) {
		return limit.Columns.Exceeded("the number of columns", c.limits.Columns)
	}
	return nil
}

func (c *Catalog) readElements(l *lex.Lexer, d *draft) error {
	// A comma before the closing parenthesis is legal in SQL Server, and an easy slip elsewhere.
	for more := l.Accept("("); more && !l.Is(")"); more = l.Accept(",") {
		var err error
		switch {
		case l.Accept("like"):
			err = c.readLike(l, d)
		case isConstraint(*l):
			err = d.read(l)
		default:
			var col column
			col, err = c.readColumn(l, d.typed)
			d.own = append(d.own, col)
			if err == nil {
				err = c.checkWidth(len(d.own))
			}
		}
		if err != nil {
			return err
		}
	}
	if !l.Accept(")") {
		return l.Expected("a comma or a closing parenthesis")
	}
	return nil
}

func (c *Catalog) readOptions(l *lex.Lexer, d *draft) error {
	for !l.Done() {
		switch {
		case l.Accept("inherits", "("):
			for more := true; more; more = l.Accept(",") {
				if err := c.readParent(l, d); err != nil {
					return err
				}
			}
		case l.Accept("partition", "by"):
			d.Partitioned = l.Dialect().PartitionsAreTables
		case l.Accept("comment"):
			l.Accept("=")
			if l.Kind == lex.String {
				d.Comment = l.Value()
			}
		case readCharset(l, &d.charset, &d.collation):
		case l.Accept("engine"):
			l.Accept("=")
			d.Engine = l.Lower()
		case l.Accept("auto_increment"):
			l.Accept("=")
			d.firstNumber, _ = readInt64(l)
		case l.Accept("unique", "primary", "index") && d.key == nil && l.Dialect().PrimaryIndex:
			// It is the nearest thing to a key that most Teradata tables have, but it allows NULL.
			if key, err := d.readKey(l); err == nil && d.allNotNull(key) {
				d.key = key
			}
		case l.Sees("create", "table"):
			return l.Expected("a semicolon")
		default:
			l.Skip()
		}
	}
	return nil
}

func (d *draft) allNotNull(names []string) bool {
	notNull := make(map[string]bool, len(d.own))
	for _, col := range d.own {
		notNull[strings.ToLower(col.Name)] = !col.Type.Nullable
	}
	return !slices.ContainsFunc(names, func(name string) bool { return !notNull[strings.ToLower(name)] })
}

func (c *Catalog) finish(d *draft) error {
	seen := make(map[string]bool, len(d.own))
	d.Columns, d.Extras = slices.Grow(d.Columns, len(d.own)), slices.Grow(d.Extras, len(d.own))
	for _, col := range d.own {
		if seen[col.Name] {
			return fmt.Errorf("two columns are named %.80q; rename one", col.Name)
		}
		if _, inherited := d.exactColumn(col.Name); d.typed && !inherited {
			return fmt.Errorf("there is no column %.80q to constrain", col.Name)
		}
		seen[col.Name] = true
		col.resolveType(d.Table)
		col.addFacts(d.Table)
		c.attachSequence(d.Table, col.Name, &col.Extra)
		c.markServerFilled(&col)
		d.merge(col.Column, col.Extra)
		if col.primary {
			d.key = []string{col.Name}
		}
	}
	if err := d.apply(d.Table); err != nil {
		return err
	}
	c.applyKey(d)
	d.restartAt(d.firstNumber)
	return nil
}
