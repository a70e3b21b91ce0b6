package dump

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"sync"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/text/charset"
	"github.com/irconv/irconv/internal/text/scan"
)

// This file guesses the encoding of a script that names none. Comments and binary values
// may hold any bytes, so the guess waits for a text value that is not UTF-8.

// mostFruitless bounds the chunks of one table that are decoded twice, only to find that their odd bytes are in no text.
const mostFruitless = 4

// guess is what is known of a script's encoding.
type guess struct {
	// start is the script's first bytes, unless they are UTF-8.
	start     []byte
	settled   bool
	fruitless map[*emitted]int
	found     *charset.Charset
	unclear   error
	told      string // the name of the encoding that the last warning gave
}

// undeclared reports whether nothing names the encoding under a session. PostgreSQL's SQL_ASCII stands for any bytes.
func (s *source) undeclared(session Session) bool {
	return !s.converted && s.settings.Encoding == "" && (session.Charset == "" || session.Charset == "sql_ascii")
}

var encodingOrBytes = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)set\s+(names|char)|client_encoding|character_set_client|blob|_binary`)
})

// guessAtStart makes the one guess that cannot wait: a script whose characters
// can hold the byte of a backslash or a bracket cannot be taken apart without it.
func (s *source) guessAtStart() {
	s.guess.fruitless = map[*emitted]int{}
	if !s.undeclared(s.session) {
		return
	}
	// A tool's dump says so at once. Reading further ahead would move its chunks, and so the blocks of the output.
	if head, _ := s.in.Peek(2 << 10); bytes.Contains(head, []byte("SET NAMES utf8")) || bytes.Contains(head, []byte("SET client_encoding = 'UTF8'")) {
		return
	}
	start, _ := s.in.Peek(charset.GuessBytes) // a failure shows again later
	if lines := start[:bytes.LastIndexByte(start, '\n')+1]; scan.ValidUTF8(lines) {
		return
	}
	s.guess.start = bytes.Clone(start)
	if encodingOrBytes().Match(start) {
		return
	}
	if found, _ := charset.Guess(start); hidesBackslash(found) {
		s.guess.settled, s.guess.found = true, found
		s.tellAssumed(found)
	}
}

func (s *source) tellAssumed(c *charset.Charset) {
	if s.guess.told != c.Name {
		s.guess.told = c.Name
		s.settings.Warnf("%s%s", s.in.Prefix(), c.Assumed())
	}
}

// guessForStatement returns the encoding of a statement that is not UTF-8. It settles nothing, since the cause may be a comment.
func (s *source) guessForStatement(statement []byte) *charset.Charset {
	found := s.guess.found
	if found.IsUTF8() {
		found, _ = charset.Guess(slices.Concat(statement, []byte{'\n'}, s.guess.start)) // nil if it is unclear
	}
	if found.IsUTF8() {
		found = charset.Windows1252
	}
	s.tellAssumed(found)
	return found
}

// guessForRows looks at a chunk of the present run, and replaces the run if the chunk shows an encoding.
func (s *source) guessForRows(c *format.Chunk) error {
	if s.segment == nil || !s.undeclared(s.run.reading.session) {
		return nil
	}
	if !s.guess.settled && s.guess.fruitless[s.run.emitted] < mostFruitless && !charset.IsASCII(c.Data) {
		s.settleGuess(c)
	}
	if found := s.guess.found; (s.run.reading.syntax.Backslash || s.dialect.Copy) && hidesBackslash(found) && hasHighBeforeBackslash(c.Data) {
		return s.in.Named(fmt.Errorf("the text looks like %s, which must be known from the start of a script; give --encoding %s", found.Name, found.Name))
	}
	return nil
}

func (s *source) settleGuess(c *format.Chunk) {
	if scan.ValidUTF8(c.Data) {
		s.guess.settled = true
		return
	}
	values := s.textValues(c)
	if len(values) == 0 {
		s.guess.fruitless[s.run.emitted]++
		return
	}
	s.guess.settled = true
	found, unclear := charset.Guess(values)
	if found.IsUTF8() && unclear == nil {
		return
	}
	ahead, _ := s.in.Peek(charset.GuessBytes) // a failure shows again later
	if later, stillUnclear := charset.Guess(append(values, ahead...)); !later.IsUTF8() || stillUnclear != nil && unclear != nil {
		found, unclear = later, stillUnclear
	}
	s.guess.found, s.guess.unclear = found, unclear
	if found != nil {
		s.tellAssumed(found)
	}
	clear(s.runs)
	s.run = s.run.readAs(s.guess.applyTo(s.run.reading))
	s.segment = s.run.segment
}

// applyTo returns a reading of strings in the encoding that was found, or that refuses them with the likely names.
func (g *guess) applyTo(r reading) reading {
	r.strings = g.found
	if unclear := g.unclear; unclear != nil {
		r.inspect = func(text []byte) ([]byte, error) {
			if scan.ValidUTF8(text) {
				return text, nil
			}
			return nil, fmt.Errorf("%s: %w", cell.Quote(text), unclear)
		}
	}
	return r
}

// textValues returns the strings beyond ASCII that a chunk has for columns of text, one a line.
func (s *source) textValues(c *format.Chunk) (values []byte) {
	collecting := s.run.reading
	collecting.inspect = func(text []byte) ([]byte, error) {
		plain := charset.IndexNonASCII(text)
		if plain < len(text) {
			values = append(append(values, text...), '\n')
		}
		return text[:plain], nil // so that the rest of the row is seen too
	}
	table, err := cell.Compile(s.segment.Table, s.settings.Limits)
	if err != nil {
		return nil
	}
	decoder, err := s.run.readAs(collecting).segmentFor(c).NewDecoder(table)
	if err != nil {
		return nil
	}
	row, arena := make([]cell.Value, len(table.Columns)), new(cell.Arena)
	for decoder.Reset(c); len(values) < charset.GuessBytes; arena.Reset() {
		if err := decoder.Next(row, arena); err == io.EOF || err != nil && format.AsFault(err).Severity == format.Fatal {
			break
		}
	}
	return values
}

// readAs returns a like run with another reading. Decoders of the first may still be at work.
func (r *run) readAs(reading reading) *run {
	other, segment := *r, *r.segment
	segment.NewDecoder = func(t *cell.Table) (format.Decoder, error) { return other.newDecoder(t, reading) }
	other.reading, other.segment, other.numbered = reading, &segment, nil
	return &other
}

// inspecting returns a routine that parses what inspect makes of a string.
func inspecting(inspect func(text []byte) ([]byte, error), parse cell.ParseFunc) cell.ParseFunc {
	return func(c *cell.Codec, text []byte, a *cell.Arena) (cell.Value, error) {
		text, err := inspect(text)
		if err != nil {
			return cell.Value{}, err
		}
		return parse(c, text, a)
	}
}

func hasHighBeforeBackslash(data []byte) bool {
	for i := 1; i < len(data); i++ {
		if data[i] == '\\' && data[i-1] >= 0x80 {
			return true
		}
	}
	return false
}
