package expr

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash"
	"unicode/utf8"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/text/charset"
)

// textKind returns what a string function makes of its arguments: Bytes if any of them is.
// It declines those whose spelling as text differs between servers.
func textKind(args []Value) (Kind, error) {
	kind := Text
	for _, v := range args {
		switch {
		case v.Kind == Bytes:
			kind = Bytes
		case v.Kind == Boolean, v.Kind == Bits, v.Kind == Other, v.Kind == JSON, v.Kind == Number && !isPlainNumber(v.Text):
			return kind, ErrUnknown
		}
	}
	return kind, nil
}

// isPlainNumber reports whether a numeral is spelled as a server would print it.
func isPlainNumber(text []byte) bool {
	digits := bytes.TrimPrefix(text, []byte{'-'})
	return !bytes.ContainsAny(digits, "eE+") && !bytes.HasSuffix(digits, []byte{'.'}) && (len(digits) < 2 || digits[0] != '0' || digits[1] == '.')
}

// Concat joins its arguments. If it is given NULL, that counts as nothing.
func Concat(e *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	start := len(e.Arena.Buffer)
	for _, v := range args {
		e.Arena.Buffer = append(e.Arena.Buffer, v.Text...)
	}
	return e.Since(kind, start), err
}

// ConcatWith is CONCAT_WS(separator, values...). It takes NULL.
func ConcatWith(e *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	if err != nil || args[0].Kind == Null {
		return Value{}, err
	}
	var parts [][]byte
	size := int64(0)
	for _, v := range args[1:] {
		if v.Kind != Null {
			parts, size = append(parts, v.Text), size+int64(len(v.Text)+len(args[0].Text))
		}
	}
	if err := e.Reserve(size); err != nil {
		return Value{}, err
	}
	return Value{Kind: kind, Text: e.Arena.Copy(bytes.Join(parts, args[0].Text))}, nil
}

// Replace is REPLACE(text, old, new).
func Replace(e *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	text, old, replacement := args[0].Text, args[1].Text, args[2].Text
	if err != nil || len(old) == 0 {
		return Value{Kind: kind, Text: text}, err
	}
	if err := e.Reserve(int64(len(text)) + int64(bytes.Count(text, old))*int64(len(replacement))); err != nil {
		return Value{}, err
	}
	start := len(e.Arena.Buffer)
	for found := true; found; {
		var before []byte
		before, text, found = bytes.Cut(text, old)
		e.Arena.Buffer = append(e.Arena.Buffer, before...)
		if found {
			e.Arena.Buffer = append(e.Arena.Buffer, replacement...)
		}
	}
	return e.Since(kind, start), nil
}

// Repeat is REPEAT(text, count).
func Repeat(e *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args[:1])
	if err != nil {
		return Value{}, err
	}
	count, err := args[1].Int()
	count = min(max(count, 0), 1<<31-1)
	if err == nil {
		err = e.Reserve(count * int64(len(args[0].Text)))
	}
	if err != nil {
		return Value{}, err
	}
	return Value{Kind: kind, Text: e.Arena.Copy(bytes.Repeat(args[0].Text, int(count)))}, nil
}

// Characters returns the text whose code points are its arguments, as CHR does.
func Characters(e *Evaluator, args []Value) (Value, error) {
	start := len(e.Arena.Buffer)
	for _, v := range args {
		n, err := v.Int()
		if err != nil {
			return Value{}, err
		}
		if n != int64(rune(n)) || !utf8.ValidRune(rune(n)) {
			return Value{}, fmt.Errorf("%d is not the number of a character", n)
		}
		e.Arena.Buffer = utf8.AppendRune(e.Arena.Buffer, rune(n))
	}
	return e.Since(Text, start), nil
}

// Unhex returns the bytes that hex digits stand for.
func Unhex(e *Evaluator, args []Value) (Value, error) { return e.FromDigits('x', args[0].Text) }

// Coalesce returns its first argument that is not NULL. It takes NULL.
func Coalesce(_ *Evaluator, args []Value) (Value, error) {
	for _, v := range args {
		if v.Kind != Null {
			return v, nil
		}
	}
	return Value{}, nil
}

// Trim drops the blanks at both ends.
func Trim(_ *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	return Value{Kind: kind, Text: bytes.Trim(args[0].Text, " ")}, err
}

// TrimLeft is LTRIM of blanks.
func TrimLeft(_ *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	return Value{Kind: kind, Text: bytes.TrimLeft(args[0].Text, " ")}, err
}

// TrimRight is RTRIM of blanks.
func TrimRight(_ *Evaluator, args []Value) (Value, error) {
	kind, err := textKind(args)
	return Value{Kind: kind, Text: bytes.TrimRight(args[0].Text, " ")}, err
}

// Upper is UPPER, for ASCII; the case of other letters depends on the collation.
func Upper(_ *Evaluator, args []Value) (Value, error) { return changeCase(args[0], bytes.ToUpper) }

// Lower is LOWER, for ASCII.
func Lower(_ *Evaluator, args []Value) (Value, error) { return changeCase(args[0], bytes.ToLower) }

func changeCase(v Value, change func([]byte) []byte) (Value, error) {
	if v.Kind != Text || !charset.IsASCII(v.Text) {
		return Value{}, ErrUnknown
	}
	return Value{Kind: Text, Text: change(v.Text)}, nil
}

// FromBase64 returns the bytes that its first argument stands for.
func FromBase64(_ *Evaluator, args []Value) (Value, error) {
	b, err := base64.StdEncoding.AppendDecode([]byte{}, args[0].Text)
	if err != nil {
		return Value{}, fmt.Errorf("%s is not base64", cell.Quote(args[0].Text))
	}
	return Value{Kind: Bytes, Text: b}, nil
}

// Digest returns a function that gives a hash in hex. Text beyond ASCII is declined, since its bytes depend on the server's encoding.
func Digest(newHash func() hash.Hash) Call {
	return func(_ *Evaluator, args []Value) (Value, error) {
		if _, err := textKind(args[:1]); err != nil || args[0].Kind == Text && !charset.IsASCII(args[0].Text) {
			return Value{}, ErrUnknown
		}
		h := newHash()
		h.Write(args[0].Text)
		return Value{Kind: Text, Text: hex.AppendEncode(nil, h.Sum(nil))}, nil
	}
}

// NullIf is NULLIF(a, b) where no collation decides it: for numbers, and for text of which one is empty or both are the same. It takes NULL.
func NullIf(_ *Evaluator, args []Value) (Value, error) {
	a, b := args[0], args[1]
	switch {
	case a.Kind == Null || b.Kind == Null:
		return a, nil
	case a.Kind == b.Kind && bytes.Equal(a.Text, b.Text):
		return Value{}, nil
	case a.Kind == Text && b.Kind == Text && len(b.Text) == 0 && len(bytes.TrimSpace(a.Text)) > 0:
		return a, nil
	}
	x, y, err := Exact(args)
	if err != nil || x.Equal(y) {
		return Value{}, err
	}
	return a, nil
}
