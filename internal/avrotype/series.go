package avrotype

import (
	"bytes"
	"slices"

	"github.com/irconv/irconv/schema"
)

// Series gives the schemas of one table after another. It spells the fields once for as long as
// the columns stay the same, as they do among shards. No table may change while it is in use.
type Series struct {
	DatesAsText bool
	Limits      schema.Limits

	columns []schema.Column
	fields  []byte // the end of the last schema, from fieldsKey on; nil if it would not fit another table
}

// fieldsKey begins the last member of a record. No string can hold it, since there its quotes would be escaped.
const fieldsKey = `,"fields":`

// Text is [Text].
func (s *Series) Text(t *schema.Table) ([]byte, error) {
	if t.Avro == "" && s.fields != nil && slices.EqualFunc(t.Columns, s.columns, sameColumn) {
		bare := *t
		bare.Columns = nil
		head, _, _ := bytes.Cut(Generate(&bare, s.DatesAsText), []byte(fieldsKey))
		return append(head, s.fields...), nil
	}
	text, err := Text(t, s.DatesAsText, s.Limits)
	s.columns, s.fields = t.Columns, nil
	if err == nil && t.Avro == "" && !slices.ContainsFunc(t.Columns, mayNameType) {
		s.fields = text[bytes.Index(text, []byte(fieldsKey)):]
	}
	return text, err
}

func sameColumn(a, b schema.Column) bool {
	return a.Name == b.Name && a.Comment == b.Comment && a.SourceType == b.SourceType && a.AsText == b.AsText && a.Type.Equal(b.Type)
}

// mayNameType reports whether a column may have a named type, which must not be called as its table is.
func mayNameType(c schema.Column) bool {
	return c.Type.Kind == schema.Enum || c.Type.Kind >= schema.Array
}
