package catalog

import (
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
	if err == nil && isPlain && c.lookups == lookups && !l.Versioned() && !slices.ContainsFunc(d.own, hasOwnSequence) {
		last.text, last.syntax, last.constraints = append(last.text, l.Since(start)...), c.syntax, d.constraints.clone()
	}
	return err
}

func hasOwnSequence(col column) bool { return col.Sequence != nil }

// clone copies what a later statement may change in place.
func (c constraints) clone() constraints {
	c.unique = slices.Clone(c.unique)
	for i, key := range c.unique {
		c.unique[i] = slices.Clone(key)
	}
	return c
}
