package avrotype

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/irconv/irconv/schema"
)

// appendJSON spells a generated schema. It does so by hand since a dump may have thousands of tables.
// The order of the keys is part of what files in users' hands have: [ParseTable] compares the text.
func (n *Node) appendJSON(dst []byte, defined map[*Node]bool) []byte {
	switch {
	case n.Kind == Union:
		return appendList(dst, n.Branches, func(dst []byte, branch *Node) []byte { return branch.appendJSON(dst, defined) })
	case defined[n] || n.Name == "" && n.Logical == "" && n.Elem == nil:
		return appendString(dst, n.BranchName())
	case n.Name != "":
		defined[n] = true
	}
	dst = appendString(append(dst, `{"type":`...), string(n.Kind))
	dst = appendMember(dst, "name", n.Name)
	dst = appendMember(dst, "doc", n.Doc)
	dst = appendMember(dst, "logicalType", n.Logical)
	if n.Precision > 0 {
		dst = strconv.AppendInt(appendKey(dst, "precision"), int64(n.Precision), 10)
		dst = strconv.AppendInt(appendKey(dst, "scale"), int64(n.Scale), 10)
	}
	dst = appendRawMember(dst, property, n.properties)
	switch n.Kind {
	case Enum:
		dst = appendList(appendKey(dst, "symbols"), n.Symbols, appendString)
	case Array:
		dst = n.Elem.appendJSON(appendKey(dst, "items"), defined)
	case Map:
		dst = n.Elem.appendJSON(appendKey(dst, "values"), defined)
	case Record:
		dst = appendList(appendKey(dst, "fields"), n.Fields, func(dst []byte, f Field) []byte { return f.appendJSON(dst, defined) })
	}
	return append(dst, '}')
}

func (f Field) appendJSON(dst []byte, defined map[*Node]bool) []byte {
	dst = appendString(append(dst, `{"name":`...), f.Name)
	dst = f.Type.appendJSON(appendKey(dst, "type"), defined)
	dst = appendRawMember(dst, "default", f.Default)
	dst = appendMember(dst, "doc", f.Doc)
	return append(appendRawMember(dst, property, f.properties), '}')
}

func appendList[T *Node | Field | string](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

// appendKey begins a member of the object that dst ends in. The key needs no escapes.
func appendKey(dst []byte, key string) []byte {
	if dst[len(dst)-1] != '{' {
		dst = append(dst, ',')
	}
	return append(append(append(dst, '"'), key...), `":`...)
}

// appendMember and the three after it leave out a member that is empty.
func appendMember(dst []byte, key, value string) []byte {
	if value == "" {
		return dst
	}
	return appendString(appendKey(dst, key), value)
}

func appendRawMember(dst []byte, key string, value json.RawMessage) []byte {
	if value == nil {
		return dst
	}
	return append(appendKey(dst, key), value...)
}

func appendFlag(dst []byte, key string, value bool) []byte {
	if !value {
		return dst
	}
	return append(appendKey(dst, key), "true"...)
}

func appendCount(dst []byte, key string, value int) []byte {
	if value == 0 {
		return dst
	}
	return strconv.AppendInt(appendKey(dst, key), int64(value), 10)
}

func appendString(dst []byte, s string) []byte {
	for _, b := range []byte(s) {
		if b < ' ' || b > '~' || b == '"' || b == '\\' {
			return append(dst, marshal(s)...)
		}
	}
	return append(append(append(dst, '"'), s...), '"')
}

func marshal[T *schema.Type | string](value T) json.RawMessage {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // these types always encode
	return bytes.TrimSpace(out.Bytes())
}
