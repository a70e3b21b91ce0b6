// Package avrotype parses Avro schemas and maps them to and from irconv's types.
package avrotype

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// Kind is one of Avro's types, by its name in a schema.
type Kind string

// The kinds.
const (
	Null    Kind = "null"
	Boolean Kind = "boolean"
	Int     Kind = "int"
	Long    Kind = "long"
	Float   Kind = "float"
	Double  Kind = "double"
	Bytes   Kind = "bytes"
	String  Kind = "string"
	Record  Kind = "record"
	Enum    Kind = "enum"
	Fixed   Kind = "fixed"
	Array   Kind = "array"
	Map     Kind = "map"
	Union   Kind = "union"
)

var primitives = []Kind{Null, Boolean, Int, Long, Float, Double, Bytes, String}

// Node is a parsed schema. Every use of a named type is the same node, so nodes can form cycles.
type Node struct {
	Kind Kind
	// Name is the full name of a record, enum or fixed.
	Name string
	// OwnName is the name in the table, of which Name may be only the legal form.
	OwnName string
	Aliases []string
	Doc     string
	// Logical is empty unless the logical type is known and valid.
	Logical          string
	Precision, Scale int
	Size             int
	Symbols          []string
	// DefaultSymbol is what an unknown symbol resolves to, or nil.
	DefaultSymbol *string
	Fields        []Field
	Elem          *Node
	Branches      []*Node

	properties json.RawMessage
}

// Field is a field of a record.
type Field struct {
	Name string
	// OwnName is as in [Node].
	OwnName string
	Aliases []string
	Doc     string
	Type    *Node
	// Default is nil if there is none.
	Default json.RawMessage

	properties json.RawMessage
}

// String describes the type for messages.
func (n *Node) String() string {
	switch {
	case n.Logical == "decimal":
		return "decimal(" + strconv.Itoa(n.Precision) + "," + strconv.Itoa(n.Scale) + ")"
	case n.Logical != "":
		return n.Logical
	case n.Kind == Fixed:
		return "fixed " + n.Name + " of " + strconv.Itoa(n.Size) + " bytes"
	case n.Name != "":
		return string(n.Kind) + " " + n.Name
	case n.Kind == Union:
		var names []string
		for _, branch := range n.Branches {
			names = append(names, branch.String())
		}
		return "[" + strings.Join(names, ", ") + "]"
	}
	return string(n.Kind)
}

// BranchName is what tells the node from the other branches of a union.
func (n *Node) BranchName() string {
	if n.Name != "" {
		return n.Name
	}
	return string(n.Kind)
}

// Alternatives returns the branches other than null, or the node itself if it is no union. The slice must not be changed.
func (n *Node) Alternatives() []*Node {
	branches := n.Branches
	if len(branches) == 2 && branches[0].Kind == Null && branches[1].Kind != Null {
		return branches[1:]
	}
	if n.Kind != Union {
		branches = []*Node{n}
	}
	return slices.DeleteFunc(slices.Clone(branches), func(b *Node) bool { return b.Kind == Null })
}

// NullBranch returns the position of null in a union, or -1.
func (n *Node) NullBranch() int {
	return slices.IndexFunc(n.Branches, func(b *Node) bool { return b.Kind == Null })
}

// Columns returns a record's fields. Any other type is a table of one column, which is encoded alike.
func (n *Node) Columns() []Field {
	if n.Kind == Record {
		return n.Fields
	}
	return []Field{{Name: "value", OwnName: "value", Type: n}}
}

// FullAliases returns the aliases as full names. One without a dot is in the node's namespace.
func (n *Node) FullAliases() (names []string) {
	for _, alias := range n.Aliases {
		names = append(names, qualify(alias, n.namespace()))
	}
	return names
}

func (n *Node) namespace() string { return n.Name[:max(strings.LastIndexByte(n.Name, '.'), 0)] }

// ShortName returns a full name without its namespace.
func ShortName(full string) string { return full[strings.LastIndexByte(full, '.')+1:] }

// Canonical returns the Parsing Canonical Form.
func (n *Node) Canonical() string { return string(n.appendCanonical(nil, map[*Node]bool{})) }

func (n *Node) appendCanonical(dst []byte, defined map[*Node]bool) []byte {
	list := func(count int, item func(i int)) {
		dst = append(dst, '[')
		for i := range count {
			if i > 0 {
				dst = append(dst, ',')
			}
			item(i)
		}
		dst = append(dst, ']')
	}
	switch {
	case defined[n] || slices.Contains(primitives, n.Kind):
		return strconv.AppendQuote(dst, n.BranchName())
	case n.Kind == Union:
		list(len(n.Branches), func(i int) { dst = n.Branches[i].appendCanonical(dst, defined) })
		return dst
	case n.Kind == Array:
		return append(n.Elem.appendCanonical(append(dst, `{"type":"array","items":`...), defined), '}')
	case n.Kind == Map:
		return append(n.Elem.appendCanonical(append(dst, `{"type":"map","values":`...), defined), '}')
	}
	defined[n] = true
	dst = append(strconv.AppendQuote(append(dst, `{"name":`...), n.Name), `,"type":"`+n.Kind+`",`...)
	switch n.Kind {
	case Fixed:
		dst = strconv.AppendInt(append(dst, `"size":`...), int64(n.Size), 10)
	case Enum:
		dst = append(dst, `"symbols":`...)
		list(len(n.Symbols), func(i int) { dst = strconv.AppendQuote(dst, n.Symbols[i]) })
	default:
		dst = append(dst, `"fields":`...)
		list(len(n.Fields), func(i int) {
			dst = append(strconv.AppendQuote(append(dst, `{"name":`...), n.Fields[i].Name), `,"type":`...)
			dst = append(n.Fields[i].Type.appendCanonical(dst, defined), '}')
		})
	}
	return append(dst, '}')
}
