package avrotype

import (
	"cmp"
	"encoding/json"
	"maps"

	"github.com/irconv/irconv/schema"
)

// Generate returns the schema for a valid table's columns.
func Generate(t *schema.Table, datesAsText bool) []byte {
	root, properties := generate(t, datesAsText)
	own := tableProperties{propertyVersion, t.Database, t.Namespace, ifDiffers(t.Name, root.Name), t.Dialect, t.PrimaryKey}
	spelled := own.appendJSON(make([]byte, 0, 80*(len(t.Columns)+1)))
	root.properties = spelled
	for i, p := range properties {
		if start := len(spelled); p != (columnProperties{}) {
			spelled = p.appendJSON(spelled)
			root.Fields[i].properties = spelled[start:]
		}
	}
	return root.appendJSON(make([]byte, 0, 96*(len(t.Columns)+1)+len(spelled)), map[*Node]bool{})
}

// generate returns the schema without its properties, which an encoder has no use for, and those of each column.
func generate(t *schema.Table, datesAsText bool) (*Node, []columnProperties) {
	g := generator{datesAsText: datesAsText, types: typeNames(), records: map[string]schema.Type{}, written: map[string]*Node{}}
	for _, c := range t.Columns {
		g.collect(c.Type)
	}
	root := g.named(Record, t.Name)
	root.Doc, root.Fields = t.Comment, make([]Field, len(t.Columns))
	properties := make([]columnProperties, len(t.Columns))
	for i, name := range fieldNames(t.Columns) {
		root.Fields[i], properties[i] = g.column(name, &t.Columns[i])
	}
	return root, properties
}

func ifDiffers(original, legal string) *string {
	if original == legal {
		return nil
	}
	return new(original)
}

type generator struct {
	datesAsText bool
	types       *names
	records     map[string]schema.Type // by their own name
	written     map[string]*Node       // the records that are defined so far, likewise
	// inexact is set when a type is written that reads back as another; clash when Avro cannot hold it.
	inexact, clash bool
}

func (g *generator) collect(t schema.Type) {
	if t.Kind == schema.Record && t.Name != "" {
		g.records[t.Name] = t
	}
	if t.Elem != nil {
		g.collect(*t.Elem)
	}
	for _, f := range t.Fields {
		g.collect(f.Type)
	}
}

func (g *generator) named(kind Kind, name string) *Node {
	name = g.types.claim(name)
	return &Node{Kind: kind, Name: name, OwnName: name}
}

func (g *generator) column(name string, c *schema.Column) (Field, columnProperties) {
	g.inexact, g.clash = false, false
	asText := c.AsText && c.Type.Kind != schema.Binary && c.Type.Kind != schema.Bit && c.Type.Kind != schema.Null
	var f Field
	if !asText {
		before := g.written
		if c.Type.Kind >= schema.Array {
			before = maps.Clone(before)
		}
		f = g.field(name, *c)
		if g.clash {
			g.written = before
		}
	}
	if asText || g.clash {
		f = g.field(name, schema.Column{Comment: c.Comment, Type: schema.Type{Kind: schema.Text, Nullable: c.Type.Nullable}})
		g.inexact = true
	}
	properties := columnProperties{Name: ifDiffers(c.Name, name), SourceType: c.SourceType, AsText: c.AsText}
	if g.inexact {
		properties.Type = &c.Type
	}
	return f, properties
}

func (g *generator) field(name string, c schema.Column) Field {
	f := Field{Name: name, OwnName: name, Type: g.nullable(name, c.Type), Doc: c.Comment}
	if c.Type.Nullable {
		f.Default = nullDefault
	}
	return f
}

func (g *generator) nullable(owner string, t schema.Type) *Node {
	if t.Kind != schema.Union {
		node := g.bare(owner, t)
		if !t.Nullable || t.Kind == schema.Null {
			return node
		}
		return orNull(node)
	}
	union := &Node{Kind: Union}
	if t.Nullable {
		union.Branches = []*Node{nullNode}
	}
	g.inexact, g.clash = true, g.clash || len(t.Fields) < 2
	seen := map[string]bool{string(Null): true, string(Union): true}
	for _, f := range t.Fields {
		branch := g.bare(owner, f.Type)
		g.clash = g.clash || seen[branch.BranchName()] || f.Type.Nullable
		union.Branches, seen[branch.BranchName()] = append(union.Branches, branch), true
	}
	return union
}

// bare returns a type without its NULL.
func (g *generator) bare(owner string, t schema.Type) *Node {
	if t.Elem != nil && !t.Equal(schema.Type{Kind: t.Kind, Nullable: t.Nullable, Elem: t.Elem}) {
		g.inexact = true
	}
	switch t.Kind {
	case schema.Union:
		return &Node{Kind: Union} // only as a branch of another, which is a clash
	case schema.Array:
		return &Node{Kind: Array, Elem: g.nullable(owner, *t.Elem)}
	case schema.Map:
		return &Node{Kind: Map, Elem: g.nullable(owner, *t.Elem)}
	case schema.Set:
		g.inexact = true
		return &Node{Kind: Array, Elem: &Node{Kind: String}}
	case schema.Reference:
		g.inexact = true
		if record := g.written[t.Name]; record != nil {
			return record
		}
		return g.record(owner, g.records[t.Name])
	case schema.Record:
		return g.record(owner, t)
	}
	return g.scalar(owner, t)
}

func (g *generator) record(owner string, t schema.Type) *Node {
	record := g.named(Record, cmp.Or(ShortName(t.Name), owner))
	g.written[t.Name], g.inexact = record, true
	for i, name := range fieldNames(t.Fields) {
		record.Fields = append(record.Fields, g.field(name, t.Fields[i]))
	}
	return record
}

var nullDefault = json.RawMessage("null")
