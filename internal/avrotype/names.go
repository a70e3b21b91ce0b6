package avrotype

import (
	"slices"
	"strconv"
	"strings"

	"github.com/irconv/irconv/schema"
)

// legal returns the nearest name that Avro allows.
func legal(name string) string {
	if isPlain(name) {
		return name
	}
	name = strings.Map(func(r rune) rune {
		if r < 128 && (r|0x20 >= 'a' && r|0x20 <= 'z' || r >= '0' && r <= '9') {
			return r
		}
		return '_'
	}, name)
	if name == "" || name[0] <= '9' {
		return "_" + name
	}
	return name
}

// isPlain reports whether a name is legal and in lower case, as most are.
func isPlain(name string) bool {
	for _, b := range []byte(name) {
		if b-'a' >= 26 && b-'0' > 9 && b != '_' {
			return false
		}
	}
	return name != "" && name[0] > '9'
}

// names hands out legal names that differ whatever their case, since Hive, Spark and BigQuery fold it.
type names struct {
	next     map[string]int // for each name taken, the last suffix tried
	reserved []Kind
}

// typeWords are the names that no named type may have.
var typeWords = append([]Kind{Record, Enum, Fixed, Array, Map, Union, "error"}, primitives...)

func typeNames() *names { return &names{next: map[string]int{}, reserved: typeWords} }

func (n *names) claim(name string) string {
	base := legal(name)
	key := strings.ToLower(base)
	if n.next[key] == 0 && slices.Contains(n.reserved, Kind(key)) {
		n.next[key] = 1
	}
	for name = base; n.next[strings.ToLower(name)] > 0; {
		n.next[key]++
		name = base + "_" + strconv.Itoa(n.next[key])
	}
	n.next[strings.ToLower(name)] = 1
	return name
}

// fieldNames lets the names that are legal already keep their spelling.
func fieldNames(columns []schema.Column) []string {
	result, allPlain := make([]string, len(columns)), true
	for i := range columns {
		result[i], allPlain = columns[i].Name, allPlain && isPlain(columns[i].Name)
	}
	if allPlain { // and those of a valid table differ
		return result
	}
	clear(result)
	taken := names{next: make(map[string]int, len(columns))}
	for i, c := range columns {
		if legal(c.Name) == c.Name && taken.next[strings.ToLower(c.Name)] == 0 {
			result[i] = taken.claim(c.Name)
		}
	}
	for i, c := range columns {
		if result[i] == "" {
			result[i] = taken.claim(c.Name)
		}
	}
	return result
}

// illegalName describes the first name or symbol that Avro forbids, or returns "".
func (n *Node) illegalName(seen map[*Node]bool) string {
	if n == nil || seen[n] {
		return ""
	}
	seen[n] = true
	used, inner := slices.Clone(n.Symbols), append([]*Node{n.Elem}, n.Branches...)
	if n.Name != "" {
		used = append(used, strings.Split(n.Name, ".")...)
	}
	for _, f := range n.Fields {
		used, inner = append(used, f.Name), append(inner, f.Type)
	}
	for _, name := range used {
		if legal(name) != name {
			return strconv.Quote(name)
		}
	}
	for _, node := range inner {
		if name := node.illegalName(seen); name != "" {
			return name
		}
	}
	return ""
}
