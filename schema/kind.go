package schema

import (
	"fmt"
	"slices"
	"strings"
)

// Kind is the family a [Type] belongs to. The zero Kind is invalid.
type Kind uint8

// The kinds. Each comment names the members of [Type] that the kind uses.
const (
	Boolean   Kind = iota + 1
	Integer        // Bits, Unsigned
	Decimal        // Precision, Scale
	Float          // IEEE 754, 32 bits
	Double         // IEEE 754, 64 bits
	Bit            // Length in bits; a value is that many bits rounded up to bytes, big-endian
	Text           // Length, Fixed
	JSON           // text that is valid JSON, kept as spelled
	UUID           // 36 characters, kept as spelled
	Binary         // Length, Fixed
	Enum           // Labels, Name
	Set            // Labels
	Date           // Offset
	Time           // Fraction, Offset
	Datetime       // Fraction; a reading of the wall clock, in no zone
	Timestamp      // Fraction, Offset; an instant
	Array          // Elem
	Map            // Elem; keys are text
	Record         // Fields, Name
	Union          // Fields, one for each branch other than null
	Reference      // Name; stands for the record of that name defined earlier in the table
	Null           // holds NULL and nothing else
)

var kindNames = []string{
	"invalid", "boolean", "integer", "decimal", "float", "double", "bit", "text", "json", "uuid", "binary",
	"enum", "set", "date", "time", "datetime", "timestamp", "array", "map", "record", "union", "reference", "null",
}

// String returns the kind's name in the JSON form.
func (k Kind) String() string {
	if int(k) >= len(kindNames) {
		k = 0
	}
	return kindNames[k]
}

// MarshalText implements [encoding.TextMarshaler].
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames, string(text))
	if i <= 0 {
		return fmt.Errorf("unknown kind %q; use one of %s", text, strings.Join(kindNames[1:], ", "))
	}
	*k = Kind(i)
	return nil
}

// Temporal reports whether k is Date, Time, Datetime or Timestamp.
func (k Kind) Temporal() bool { return Date <= k && k <= Timestamp }
