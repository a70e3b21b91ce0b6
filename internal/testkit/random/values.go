package random

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/schema"
)

// Rows draws rows of a table, spelled as [testkit.Spell] does.
func Rows(t *rapid.T, table *schema.Table, most int) [][]string {
	rows := make([][]string, between(t, 0, most))
	for n := range rows {
		for _, c := range table.Columns {
			rows[n] = append(rows[n], Value(t, c.Type))
		}
	}
	return rows
}

// Value draws one value of a type.
func Value(t *rapid.T, typ schema.Type) string {
	if typ.Nullable && chance(t, 5) {
		return testkit.Null
	}
	switch typ.Kind {
	case schema.Boolean:
		return oneOf(t, "0", "1")
	case schema.Integer:
		if typ.Unsigned {
			return fmt.Sprint(rapid.Uint64Max(math.MaxUint64>>(64-typ.Bits)).Draw(t, "unsigned"))
		}
		return fmt.Sprint(rapid.Int64Range(math.MinInt64>>(64-typ.Bits), math.MaxInt64>>(64-typ.Bits)).Draw(t, "signed"))
	case schema.Decimal:
		return decimal(t, typ)
	case schema.Float:
		return float(t, rapid.Float32())
	case schema.Double:
		return float(t, rapid.Float64())
	case schema.Bit:
		n := rapid.Uint64Max(math.MaxUint64>>(64-typ.Length)).Draw(t, "bits")
		return string(new(big.Int).SetUint64(n).FillBytes(make([]byte, (typ.Length+7)/8)))
	case schema.Text:
		return text(t, typ.Length)
	case schema.Binary:
		return string(rapid.SliceOfN(rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte("\x00\n\r\x1a'\"\\,\t"))), 0, bound(typ.Length)).Draw(t, "bytes"))
	case schema.JSON:
		return oneOf(t, `{"a": [1, 2.50]}`, `"it's \\ \n"`, `null`, `[]`, `12`)
	case schema.UUID:
		return fmt.Sprintf("%08x-0000-4000-8000-00000000abcd", rapid.Uint32().Draw(t, "uuid"))
	case schema.Enum:
		return oneOf(t, typ.Labels...)
	case schema.Set:
		return strings.Join(typ.Labels[:between(t, 0, len(typ.Labels))], ",")
	case schema.Date, schema.Time, schema.Datetime, schema.Timestamp:
		return moment(t, typ)
	}
	return nested(t, typ)
}

func bound(length int) int {
	if length == 0 {
		return 80
	}
	return length
}

func text(t *rapid.T, length int) string {
	pieces := rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", "word", " ", "NULL", `\N`, `\.`, "'", `"`, `\`, ",", ";", "|", "\t", "\n", "\r\n", "\r", "\x00", "\x1a", "é", "東", "😀", "\uFEFF", "--", "/*", "),(", "$$", "1",
		"a run of plain text that is longer than any kernel's stride",
	}), 0, 6).Draw(t, "text")
	runes := []rune(strings.Join(pieces, ""))
	return string(runes[:min(len(runes), bound(length))])
}

func decimal(t *rapid.T, typ schema.Type) string {
	if typ.Precision == 0 {
		return oneOf(t, "0", "-1.50", "123456789012345678901234567890.000001", "0.001")
	}
	n, _ := new(big.Int).SetString(rapid.StringMatching(fmt.Sprintf(`-?([0-9]{1,%d}|9{%[1]d})`, typ.Precision)).Draw(t, "digits"), 10)
	return new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(typ.Scale)), nil)).FloatString(typ.Scale)
}

// float spells as encoding/json does, which is the format's rule too.
func float[F float32 | float64](t *rapid.T, numbers *rapid.Generator[F]) string {
	if chance(t, 8) {
		return oneOf(t, "NaN", "Infinity", "-Infinity", "-0", "666.6", "0.1")
	}
	return string(testkit.Must(json.Marshal(numbers.Draw(t, "float")))(t))
}

func moment(t *rapid.T, typ schema.Type) string {
	const first, last = -62135596800, 253402300799 // the years 1 to 9999
	at := time.Unix(rapid.Int64Range(first, last).Draw(t, "second"), 0).UTC()
	spelled := at.Format(map[schema.Kind]string{schema.Date: time.DateOnly, schema.Time: time.TimeOnly, schema.Datetime: time.DateTime, schema.Timestamp: time.DateTime}[typ.Kind])
	switch digits := strconv.Itoa(between(t, 1e9, 2e9-1))[1:]; {
	case typ.Kind == schema.Date:
	case typ.Fraction != nil:
		spelled += strings.TrimSuffix("."+digits[:*typ.Fraction], ".")
	default:
		spelled += strings.TrimSuffix(strings.TrimRight("."+digits[3:], "0"), ".")
	}
	if typ.Offset {
		return spelled + oneOf(t, "+00", "+02", "-08", "+11:30", "-03:30")
	} else if typ.Kind == schema.Timestamp {
		return spelled + "+00"
	}
	return spelled
}

func nested(t *rapid.T, typ schema.Type) string {
	var members []string
	switch typ.Kind {
	case schema.Array:
		for range between(t, 0, 3) {
			members = append(members, member(t, *typ.Elem))
		}
		return "[" + strings.Join(members, ",") + "]"
	case schema.Map:
		for i := range between(t, 0, 3) {
			members = append(members, fmt.Sprintf(`"k'%d":%s`, i, member(t, *typ.Elem)))
		}
	case schema.Record:
		for _, f := range typ.Fields {
			members = append(members, fmt.Sprintf("%q:%s", f.Name, member(t, f.Type)))
		}
	case schema.Union:
		f := oneOf(t, typ.Fields...)
		members = append(members, fmt.Sprintf("%q:%s", f.Name, member(t, f.Type)))
	}
	return "{" + strings.Join(members, ",") + "}"
}

func member(t *rapid.T, typ schema.Type) string {
	switch v := Value(t, typ); {
	case v == testkit.Null:
		return "null"
	case typ.Kind == schema.Boolean:
		return strconv.FormatBool(v == "1")
	case typ.Kind == schema.Binary || typ.Kind == schema.Bit:
		return string(testkit.Must(json.Marshal([]byte(v)))(t))
	case typ.Kind >= schema.Array || typ.Kind <= schema.Double && json.Valid([]byte(v)):
		return v
	default:
		var out bytes.Buffer
		encoder := json.NewEncoder(&out)
		encoder.SetEscapeHTML(false)
		testkit.OK(t, encoder.Encode(v))
		return strings.TrimSpace(out.String())
	}
}
