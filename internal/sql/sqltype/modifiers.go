package sqltype

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/irconv/irconv/internal/sql/dialect"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

func (t *Type) parseArguments(l *lex.Lexer, args arguments) error {
	if !l.Is("(") {
		return nil
	}
	start := *l
	numbers, spelled := readNumbers(l)
	switch {
	case spelled == "" && args != ignored:
		start.Advance()
		return start.Expected("the size of " + t.Source + " and a closing parenthesis")
	case spelled == "": // geometry(Point,4326), xml(CONTENT dbo.x), period(date)
		*l = start
		l.Skip()
		t.Source += strings.ToLower(string(l.Since(start.Start)))
		t.Builtin = t.Builtin && isPeriod(t.Source)
		return nil
	}
	t.Source += spelled
	if spelled == "(max)" || spelled == "(*)" {
		t.Builtin = t.Builtin && l.Dialect().LengthUnits
		return nil
	}
	if numbers[0] < 0 || args == fraction && numbers[0] > 9 || args == precision && numbers[0] == 0 ||
		t.Kind == schema.Bit && numbers[0] == 0 {
		return start.Errorf("there is no type %s", t.Source)
	}
	switch args {
	case length:
		t.Length = numbers[0]
	case fraction:
		t.Fraction = new(numbers[0])
	case precision:
		t.Precision, t.Scale = numbers[0], 0
		if len(numbers) > 1 { // PostgreSQL allows any scale
			t.Precision, t.Scale = max(numbers[0]-min(numbers[1], 0), numbers[1]), max(numbers[1], 0)
		}
	case mantissa:
		if len(numbers) == 1 {
			t.Kind = schema.Double
			if numbers[0] <= cmp.Or(l.Dialect().SingleFloat, 24) {
				t.Kind = schema.Float
			}
		}
	}
	return nil
}

// readNumbers reads "(12, 2)", "(max)" or "(2M)", and spells it afresh. For anything else the spelling is empty.
func readNumbers(l *lex.Lexer) (numbers []int, spelled string) {
	words := make([]string, 0, 2)
	for len(words) == 0 && l.Accept("(") || len(words) == 1 && l.Accept(",") {
		if n, ok := l.Int(); ok {
			numbers, words = append(numbers, n), append(words, strconv.Itoa(n))
			l.AcceptAny("char", "characters", "byte", "octets")
			continue
		}
		word := l.Lower()
		if l.AcceptAny("max", "*") {
			numbers = append(numbers, 38) // what NUMBER(*,2) stands for
		} else if n, ok := scaledSize(word); ok && l.Kind == lex.Word {
			numbers = append(numbers, n)
			l.Advance()
		} else {
			return nil, ""
		}
		words = append(words, word)
	}
	if !l.Accept(")") {
		return nil, ""
	}
	return numbers, "(" + strings.Join(words, ",") + ")"
}

// scaledSize reads Teradata's sizes, such as 64K.
func scaledSize(word string) (int, bool) {
	digits := strings.TrimRight(word, "kmg")
	n, err := strconv.ParseUint(digits, 10, 21)
	if err != nil || len(word) != len(digits)+1 {
		return 0, false
	}
	return int(min(n<<(10*(1+strings.Index("kmg", word[len(digits):]))), 1<<31-1)), true
}

func isPeriod(source string) bool {
	inner, ok := strings.CutPrefix(source, "period(")
	inner = strings.TrimSuffix(strings.TrimSuffix(inner, ")"), " with time zone")
	if n := len(inner); n > 3 && inner[n-3] == '(' && '0' <= inner[n-2] && inner[n-2] <= '6' && inner[n-1] == ')' {
		inner = inner[:n-3]
	}
	return ok && (inner == "date" || inner == "time" || inner == "timestamp")
}

// parseSuffix reads the words that follow a type's name and size.
func (t *Type) parseSuffix(l *lex.Lexer, name string) {
	switch {
	case t.Kind >= schema.Integer && t.Kind <= schema.Double:
		for l.IsAny("unsigned", "signed", "zerofill") {
			t.Unsigned = t.Kind == schema.Integer && !l.Is("signed")
			t.Source += " " + l.Lower()
			t.Builtin = t.Builtin && l.Dialect().Unsigned
			l.Advance()
		}
	case t.Kind.Temporal():
		t.parseZone(l)
	case name == "interval":
		for words := 0; words < 3 && l.IsAny("year", "month", "day", "hour", "minute", "second", "to"); words++ {
			t.Source += " " + l.Lower()
			l.Advance()
			if l.Is("(") {
				_, spelled := readNumbers(l)
				t.Source += spelled
			}
		}
	}
}

func (t *Type) parseZone(l *lex.Lexer) {
	switch {
	case l.Accept("without", "time", "zone"):
		t.Source += " without time zone"
		return
	case l.Accept("with", "time", "zone"):
		t.Source += " with time zone"
		t.Offset = t.Kind == schema.Time || t.Kind == schema.Date || l.Dialect().ZoneKeepsOffset
		t.Builtin = t.Builtin && !l.Dialect().NoZoneClause && t.Kind != schema.Date
	case l.Accept("with", "local", "time", "zone"):
		t.Source += " with local time zone"
		t.Builtin = false
	case l.Accept("with", "offset"):
		t.Source += " with offset"
		t.Offset, t.Builtin = true, false
	default:
		return
	}
	if t.Kind == schema.Datetime {
		t.Kind = schema.Timestamp
	}
}

// WithCharset returns the type of a column that is stored in this character set, given in lower case.
// The set goes into Source where it decides which values fit or how they lie in a file.
func (t Type) WithCharset(d *dialect.Dialect, charset string) Type {
	if t.Kind != schema.Text || charset == "" || t.Unknown || strings.HasPrefix(t.Source, "inet") {
		return t
	}
	lob := strings.HasSuffix(t.Source, "text") && !strings.HasPrefix(charset, "utf8")
	if charset == "binary" {
		t.Kind = schema.Binary
	} else if !d.CharsetInType && !lob {
		return t
	}
	plain := strings.Trim(charset, "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
	t.Builtin = t.Builtin && plain
	t.Source += " character set " + charset
	return t
}
