package cell

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// ErrOdd is wrapped by an encoder's error for a legal value that has no place in the output's type.
var ErrOdd = errors.New("odd value")

var errNull = errors.New("NULL in a column that is NOT NULL; make the column nullable in the schema")

// Quote returns text quoted for a message: control characters escaped, and cut if long.
func Quote(text []byte) string {
	const most = 64
	if len(text) <= most {
		return strconv.Quote(string(text))
	}
	cut := most
	for cut > most-utf8.UTFMax && !utf8.RuneStart(text[cut]) {
		cut--
	}
	return fmt.Sprintf("%q... (%d bytes)", text[:cut], len(text))
}

// Refuse returns the error with which an encoder declines v, as in
// `odd value "NaN" has no place in a MySQL double`. It wraps [ErrOdd].
func (c *Codec) Refuse(v Value, place string) error {
	return fmt.Errorf("%w %s has no place in %s", ErrOdd, Quote(c.Append(nil, v)), place)
}

func (c *Codec) misfit(text []byte) error {
	return fmt.Errorf("%s does not fit %s", Quote(text), c.Type)
}

func expected(text []byte, what string) error {
	return fmt.Errorf("%s is not %s", Quote(text), what)
}
