package charset

import (
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"
)

// GuessBytes is how much text a guess is made from, counted from the first byte that is not ASCII.
const GuessBytes = 256 << 10

// IndexNonASCII returns the position of the first byte that is not ASCII, or the length of the text.
func IndexNonASCII(text []byte) int {
	rest, word := text, binary.LittleEndian.Uint64
	for len(rest) >= 32 && (word(rest)|word(rest[8:])|word(rest[16:])|word(rest[24:]))&0x8080808080808080 == 0 {
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// IsASCII reports whether every byte of the text is ASCII.
func IsASCII(text []byte) bool { return IndexNonASCII(text) == len(text) }

// guessingReader gives text of an unknown encoding as UTF-8. While the text is ASCII nothing
// need be known; at the first other byte the reader looks ahead and makes its [Guess].
type guessingReader struct {
	r       io.Reader
	found   func(*Charset)
	settled bool
	// word is the end of what has been passed on, in case the first other byte lies inside a word.
	word []byte
}

// NewGuessingReader returns a reader of r, which calls found if it begins to convert.
func NewGuessingReader(r io.Reader, found func(*Charset)) io.Reader {
	return &guessingReader{r: r, found: found}
}

func (g *guessingReader) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	if g.settled {
		return n, err
	}
	const context = 16
	plain := IndexNonASCII(p[:n])
	g.word = append(g.word, p[max(plain-context, 0):plain]...)
	g.word = g.word[:copy(g.word, g.word[max(len(g.word)-context, 0):])]
	if plain == n {
		return n, err
	}
	g.settle(p[plain:n], err)
	if plain == 0 {
		return g.r.Read(p)
	}
	return plain, nil
}

// settle is given what was read from the first other byte on, and the error that came with it.
func (g *guessingReader) settle(start []byte, err error) {
	ahead := bytes.NewBuffer(append(g.word, start...))
	if err == nil {
		ahead.Grow(max(GuessBytes-len(start), 0) + bytes.MinRead) // growing by steps would take four times the memory
		_, err = io.CopyN(ahead, g.r, int64(max(GuessBytes-len(start), 0)))
	}
	rest := g.r
	if err != nil {
		rest = failing{err}
	}
	evidence := ahead.Bytes()[:min(ahead.Len(), len(g.word)+GuessBytes)]
	if err == io.EOF && len(evidence) == ahead.Len() {
		evidence = append(evidence, '\n') // so that the last bytes are not taken for a character cut short
	}
	guessed, unclear := Guess(evidence)
	ahead.Next(len(g.word))
	g.r, g.settled = guessed.NewReader(io.MultiReader(ahead, rest)), true
	if unclear != nil {
		g.r = failing{unclear}
	} else if !guessed.IsUTF8() {
		g.found(guessed)
	}
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
