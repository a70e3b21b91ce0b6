package sqlwrite

import (
	"cmp"
	"strings"

	"github.com/irconv/irconv/schema"
)

// These servers count text in UTF-16 units, of which a character may take two.
const unitsPerCharacter = 2

var sqlServerNames = map[schema.Kind]string{
	schema.Boolean: "bit", schema.Float: "real", schema.Double: "float", schema.UUID: "uniqueidentifier",
}

func sqlServerType(t schema.Type) string {
	switch clock := digits(t) <= 7; {
	case t.Kind == schema.Integer && t.Unsigned && t.Bits == 8:
		return "tinyint"
	case t.Kind == schema.Integer:
		return signedInteger(t, "")
	case t.Kind == schema.Decimal:
		return exactDecimal(t, 38, 38)
	case t.Kind == schema.Bit:
		return bounded("varbinary", bitBytes(t), 8000, "varbinary(max)")
	case t.Kind == schema.Binary:
		return bounded("varbinary", t.Length, 8000, "varbinary(max)")
	case t.Kind == schema.Date && !t.Offset:
		return "date"
	case t.Kind == schema.Time && !t.Offset && clock:
		return sized("time", digits(t))
	case t.Kind == schema.Datetime && clock:
		return sized("datetime2", digits(t))
	case t.Kind == schema.Timestamp && clock:
		return sized("datetimeoffset", digits(t))
	}
	return cmp.Or(sqlServerNames[t.Kind], bounded("nvarchar", textLength(t)*unitsPerCharacter, 4000, ""))
}

func netezzaType(t schema.Type) string {
	switch clock := digits(t) <= microDigits; {
	case t.Kind == schema.Boolean, t.Kind == schema.Float, t.Kind == schema.Double:
		return postgresNames[t.Kind]
	case t.Kind == schema.Integer:
		return signedInteger(t, "byteint")
	case t.Kind == schema.Decimal:
		return exactDecimal(t, 38, 38)
	case t.Kind == schema.Bit:
		return bounded("varbinary", bitBytes(t), 64000, "varbinary(64000)")
	case t.Kind == schema.Binary:
		return bounded("varbinary", t.Length, 64000, "varbinary(64000)")
	case t.Kind == schema.Date && !t.Offset:
		return "date"
	case t.Kind == schema.Time && t.Offset && clock:
		return "time with time zone"
	case t.Kind == schema.Time && clock:
		return "time"
	case (t.Kind == schema.Datetime || t.Kind == schema.Timestamp) && !t.Offset && clock:
		return "timestamp"
	}
	return bounded("nvarchar", textLength(t), 16000, "")
}

func teradataType(t schema.Type) string {
	switch {
	case t.Kind == schema.Boolean:
		return "byteint"
	case t.Kind == schema.Integer:
		return signedInteger(t, "byteint")
	case t.Kind == schema.Decimal:
		return exactDecimal(t, 38, 38)
	case t.Kind == schema.Float, t.Kind == schema.Double:
		return "float"
	case t.Kind == schema.Bit:
		return bounded("varbyte", bitBytes(t), 64000, "blob")
	case t.Kind == schema.Binary:
		return bounded("varbyte", t.Length, 64000, "blob")
	case t.Kind == schema.Date && !t.Offset:
		return "date"
	case t.Kind.Temporal() && t.Kind != schema.Date && digits(t) <= microDigits:
		t.Fraction, t.Offset = new(digits(t)), t.Offset && t.Kind == schema.Time
		return strings.ToLower(standardTemporal(t))
	}
	if text := bounded("varchar", textLength(t)*unitsPerCharacter, 32000, ""); text != "" {
		return text + " character set unicode"
	}
	return ""
}
