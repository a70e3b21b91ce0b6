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
}

// readList is [Catalog.readElements] for the list of a CREATE TABLE.
func (c *Catalog) readList(l *lex.Lexer, d *draft) error {
	last, start, lookups := &c.lastList, l.Start, c.lookups
	isPlain := !d.typed && !c.domainsHaveDefaults && !l.Versioned()
	if isPlain && last.syntax == c.syntax && l.AcceptText(last.text) {
		d.own, d.constraints = last.columns, last.constraints.clone()
		return nil
	}
	d.own, last.text = last.columns[:0], last.text[:0]
	err := c.readElements(l, d)
	last.columns = d.own
	if err == nil && isPlain && c.lookups == lookups && !l.Versioned() && !slices.ContainsFunc(d.own, hasOwnParts) {
		last.text, last.syntax, last.constraints = append(last.text, l.Since(start)...), c.syntax, d.constraints.clone()
	}
	return err
}

// hasOwnParts reports whether a column points to something that two tables must not share, since it may be changed.
func hasOwnParts(col column) bool {
	t := &col.Type
	return col.Sequence != nil || t.Fraction != nil || t.Labels != nil || t.Elem != nil || t.Fields != nil
}

// clone copies what a later statement may change in place.
func (c constraints) clone() constraints {
	c.unique, c.collations = slices.Clone(c.unique), maps.Clone(c.collations)
	for i, key := range c.unique {
		c.unique[i] = slices.Clone(key)
	}
	return c
}
