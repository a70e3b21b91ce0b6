package avrotype

import (
	"strconv"

	"github.com/irconv/irconv/schema"
)

// property is the key, on a record and on its fields, for what Avro's types do not say.
// Files in users' hands have it, so its members can be added to but never changed.
const (
	property        = "irconv"
	propertyVersion = 1
)

// The properties are read by package json, and spelled by hand just as that would: reflection is slow for thousands of tables.
type (
	tableProperties struct {
		Version    int            `json:"version"`
		Database   string         `json:"database,omitempty"`
		Namespace  string         `json:"namespace,omitempty"`
		Name       *string        `json:"name,omitempty"`
		Dialect    schema.Dialect `json:"dialect,omitempty"`
		PrimaryKey []string       `json:"primaryKey,omitempty"`
	}
	columnProperties struct {
		Name       *string      `json:"name,omitempty"`
		Type       *schema.Type `json:"type,omitempty"`
		SourceType string       `json:"sourceType,omitempty"`
		AsText     bool         `json:"asText,omitempty"`
	}
)

func (p *tableProperties) appendJSON(dst []byte) []byte {
	dst = strconv.AppendInt(appendKey(append(dst, '{'), "version"), int64(p.Version), 10)
	dst = appendMember(dst, "database", p.Database)
	dst = appendMember(dst, "namespace", p.Namespace)
	if p.Name != nil {
		dst = appendString(appendKey(dst, "name"), *p.Name)
	}
	dst = appendMember(dst, "dialect", string(p.Dialect))
	if len(p.PrimaryKey) > 0 {
		dst = appendList(appendKey(dst, "primaryKey"), p.PrimaryKey, appendString)
	}
	return append(dst, '}')
}

func (p *columnProperties) appendJSON(dst []byte) []byte {
	dst = append(dst, '{')
	if p.Name != nil {
		dst = appendString(appendKey(dst, "name"), *p.Name)
	}
	if p.Type != nil {
		dst = appendType(appendKey(dst, "type"), p.Type)
	}
	dst = appendMember(dst, "sourceType", p.SourceType)
	return append(appendFlag(dst, "asText", p.AsText), '}')
}

func appendType(dst []byte, t *schema.Type) []byte {
	if t.Labels != nil || t.Elem != nil || t.Fields != nil || t.Name != "" {
		return append(dst, marshal(t)...)
	}
	dst = appendMember(append(dst, '{'), "kind", t.Kind.String())
	dst = appendFlag(dst, "nullable", t.Nullable)
	dst = appendCount(dst, "bits", t.Bits)
	dst = appendFlag(dst, "unsigned", t.Unsigned)
	dst = appendCount(dst, "precision", t.Precision)
	dst = appendCount(dst, "scale", t.Scale)
	dst = appendCount(dst, "length", t.Length)
	dst = appendFlag(dst, "fixed", t.Fixed)
	if t.Fraction != nil {
		dst = strconv.AppendInt(appendKey(dst, "fraction"), int64(*t.Fraction), 10)
	}
	return append(appendFlag(dst, "offset", t.Offset), '}')
}
