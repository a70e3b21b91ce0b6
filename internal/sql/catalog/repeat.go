package catalog

import (
	"maps"
	"slices"

	"github.com/irconv/irconv/internal/sql/lex"
)

// lastList is the list of columns and constraints that was read last. The shards
// or partitions of a table come one after another, and repeat it byte for byte.
type lastList struct {
	// text is empty if the same text could mean something else another time.
	text        []byte
	syntax      lex.Syntax
	columns     []column
	constraints constraints
	// room is lent to each draft for its columns.
	room []column
}

// readList is [Catalog.readElements] for the list of a CREATE TABLE.
func (c *Catalog) readList(l *lex.Lexer, d *draft) error {
	last, start, lookups := &c.lastList, l.Start, c.lookups
	isPlain := !d.typed && !c.domainsHaveDefaults && !l.Versioned()
	if isPlain && last.syntax == c.syntax && l.AcceptText(last.text) {
		d.own, d.constraints = appendClones(last.room[:0], last.columns), last.constraints.clone()
		return nil
	}
	d.own, last.text = last.room[:0], last.text[:0]
	err := c.readElements(l, d)
	last.room = d.own
	if err == nil && isPlain && c.lookups == lookups && !l.Versioned() && !slices.ContainsFunc(d.own, mustBeReadAnew) {
		last.text, last.syntax = append(last.text, l.Since(start)...), c.syntax
		last.columns, last.constraints = appendClones(last.columns[:0], d.own), d.constraints.clone()
	}
	return err
}

// mustBeReadAnew reports whether a column points to more than appendClones copies.
func mustBeReadAnew(col column) bool {
	return col.Sequence != nil || col.Type.Elem != nil || col.Type.Fields != nil
}

// appendClones copies what the types point to as well, since one table's may be changed.
func appendClones(clones, columns []column) []column {
	for _, col := range columns {
		if col.Type.Fraction != nil {
			col.Type.Fraction = new(*col.Type.Fraction)
		}
		col.Type.Labels = slices.Clone(col.Type.Labels)
		clones = append(clones, col)
	}
	return clones
}

// clone copies what a later statement may change in place.
func (c constraints) clone() constraints {
	c.unique, c.collations = slices.Clone(c.unique), maps.Clone(c.collations)
	for i, key := range c.unique {
		c.unique[i] = slices.Clone(key)
	}
	return c
}
