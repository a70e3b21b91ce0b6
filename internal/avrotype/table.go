package avrotype

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/irconv/irconv/schema"
)

// ParseTable reads a schema and the table that it describes.
// The table keeps the text unless it would generate just that.
func ParseTable(text []byte, limits schema.Limits) (*Node, *schema.Table, error) {
	text = WithoutComments(text)
	root, err := Parse(text, limits)
	if err != nil {
		return nil, nil, err
	}
	t, err := root.table()
	if err != nil {
		return nil, nil, err
	}
	if err := t.Validate(limits); err != nil {
		return nil, nil, err
	}
	root.adoptNames(t.Columns)
	var compact bytes.Buffer
	if err := json.Compact(&compact, text); err != nil {
		return nil, nil, err
	}
	if root.properties == nil || !bytes.Equal(Generate(t, false), compact.Bytes()) {
		t.Avro = compact.String()
	}
	return root, t, nil
}

func (n *Node) table() (*schema.Table, error) {
	var p tableProperties
	if n.properties != nil {
		if err := json.Unmarshal(n.properties, &p); err != nil {
			return nil, fmt.Errorf("the Avro schema's %q property is damaged: %w", property, err)
		}
		if p.Version > propertyVersion {
			return nil, fmt.Errorf("the Avro schema's %q property is of version %d and this irconv reads up to %d; upgrade irconv", property, p.Version, propertyVersion)
		}
	}
	t := &schema.Table{
		Database: p.Database, Namespace: p.Namespace, Name: *cmp.Or(p.Name, new(cmp.Or(ShortName(n.Name), "data"))),
		Comment: n.Doc, Dialect: p.Dialect, Columns: []schema.Column{},
	}
	defined := map[*Node]bool{}
	for _, f := range n.Columns() {
		var p columnProperties
		if f.properties != nil {
			if err := json.Unmarshal(f.properties, &p); err != nil {
				return nil, fmt.Errorf("the %q property of field %q is damaged: %w", property, f.Name, err)
			}
		}
		column := schema.Column{Name: *cmp.Or(p.Name, &f.Name), Type: f.Type.natural(defined), Comment: f.Doc, SourceType: p.SourceType, AsText: p.AsText}
		if p.Type != nil {
			// Other tools make a field nullable and copy its properties.
			p.Type.Nullable = column.Type.Nullable
			column.Type = *p.Type
		}
		t.Columns = append(t.Columns, column)
	}
	for _, name := range p.PrimaryKey {
		if t.Index(name) < 0 { // another tool dropped the field
			return t, nil
		}
	}
	t.PrimaryKey = p.PrimaryKey
	return t, nil
}

// natural returns the type that the node alone stands for.
func (n *Node) natural(defined map[*Node]bool) schema.Type {
	switch n.Kind {
	case Array:
		return schema.Type{Kind: schema.Array, Elem: new(n.Elem.natural(defined))}
	case Map:
		return schema.Type{Kind: schema.Map, Elem: new(n.Elem.natural(defined))}
	case Record:
		if defined[n] {
			return schema.Type{Kind: schema.Reference, Name: n.Name}
		}
		defined[n] = true
		t := schema.Type{Kind: schema.Record, Name: n.Name}
		for _, f := range n.Fields {
			t.Fields = append(t.Fields, schema.Column{Name: f.Name, Type: f.Type.natural(defined), Comment: f.Doc})
		}
		return t
	case Union:
		t := schema.Type{Kind: schema.Union}
		for _, branch := range n.Alternatives() {
			t.Fields = append(t.Fields, schema.Column{Name: branch.BranchName(), Type: branch.natural(defined)})
		}
		if len(t.Fields) == 1 {
			t = t.Fields[0].Type
		} else if len(t.Fields) == 0 && len(n.Branches) == 1 {
			t.Kind = schema.Null
		}
		t.Nullable = n.NullBranch() >= 0
		return t
	}
	return n.Scalar()
}
