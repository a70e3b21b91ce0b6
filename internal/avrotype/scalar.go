package avrotype

import (
	"cmp"
	"maps"
	"slices"

	"github.com/irconv/irconv/schema"
)

// The nodes that most columns have are made once, and nothing may change them.
var (
	nullNode, intNode, longNode, bytesNode, stringNode = &Node{Kind: Null}, &Node{Kind: Int}, &Node{Kind: Long}, &Node{Kind: Bytes}, &Node{Kind: String}

	plainNodes = map[schema.Kind]*Node{
		schema.Null: nullNode, schema.Boolean: {Kind: Boolean}, schema.Float: {Kind: Float}, schema.Double: {Kind: Double},
		schema.Bit: bytesNode, schema.Binary: bytesNode,
	}
	temporalNodes = map[schema.Kind]*Node{
		schema.Date: {Kind: Int, Logical: "date"}, schema.Time: {Kind: Long, Logical: "time-micros"},
		schema.Datetime: {Kind: Long, Logical: "local-timestamp-micros"}, schema.Timestamp: {Kind: Long, Logical: "timestamp-micros"},
	}
	nullableNodes = func() map[*Node]*Node {
		unions := map[*Node]*Node{}
		for _, node := range slices.AppendSeq(slices.AppendSeq([]*Node{intNode, longNode, stringNode}, maps.Values(plainNodes)), maps.Values(temporalNodes)) {
			unions[node] = &Node{Kind: Union, Branches: []*Node{nullNode, node}}
		}
		return unions
	}()
)

func orNull(node *Node) *Node {
	if union := nullableNodes[node]; union != nil {
		return union
	}
	return &Node{Kind: Union, Branches: []*Node{nullNode, node}}
}

func (g *generator) scalar(owner string, t schema.Type) (node *Node) {
	switch {
	case t.Kind == schema.Integer && t.Unsigned && t.Bits == 64:
		node = &Node{Kind: Bytes, Logical: "decimal", Precision: 20}
	case t.Kind == schema.Integer && (t.Bits > 32 || t.Bits == 32 && t.Unsigned):
		node = longNode
	case t.Kind == schema.Integer:
		node = intNode
	case t.Kind == schema.Decimal && t.Precision > 0:
		node = &Node{Kind: Bytes, Logical: "decimal", Precision: t.Precision, Scale: t.Scale}
	case t.Kind == schema.Enum && len(t.Labels) > 0 && !slices.ContainsFunc(t.Labels, func(s string) bool { return legal(s) != s }):
		node = g.named(Enum, cmp.Or(ShortName(t.Name), owner))
		node.Symbols = t.Labels
	case t.Kind.Temporal() && !g.datesAsText && !t.Offset && (t.Fraction == nil || *t.Fraction <= 6):
		node = temporalNodes[t.Kind]
	default:
		node = cmp.Or(plainNodes[t.Kind], stringNode)
	}
	back := node.Scalar()
	back.Nullable = t.Nullable
	g.inexact = g.inexact || !back.Equal(t)
	return node
}
