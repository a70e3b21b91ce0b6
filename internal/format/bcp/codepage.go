package bcp

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/text/charset"
	"github.com/irconv/irconv/internal/text/scan"
	"github.com/irconv/irconv/schema"
)

// collationPages gives the code page of the collations whose names begin so.
var collationPages = []struct{ start, page string }{
	{"SQL_Latin1", "1252"}, {"Latin1", "1252"}, {"French", "1252"}, {"German", "1252"}, {"Modern", "1252"}, {"Finnish", "1252"}, {"Danish", "1252"},
	{"Polish", "1250"}, {"Czech", "1250"}, {"Hungarian", "1250"}, {"Cyrillic", "1251"}, {"Ukrainian", "1251"}, {"Greek", "1253"}, {"Turkish", "1254"},
	{"Hebrew", "1255"}, {"Arabic", "1256"}, {"Thai", "874"}, {"Japanese", "932"}, {"Chinese_PRC", "936"}, {"Korean", "949"}, {"Chinese_Taiwan", "950"},
}

// consolePages gives the OEM code page that goes with one of Windows. Without -C, bcp writes in that.
var consolePages = map[string]string{"cp1252": "cp850", "cp1250": "cp852", "cp1251": "cp866"}

// collationPage returns the code page of a collation, or nil.
func collationPage(collation string) *charset.Charset {
	name := ""
	for _, known := range collationPages {
		if strings.HasPrefix(collation, known.start) && !strings.HasSuffix(collation, "_UTF8") {
			name = known.page
		}
	}
	if _, rest, found := strings.Cut(collation, "_CP"); found && !strings.HasPrefix(rest, "1_") {
		name, _, _ = strings.Cut(rest, "_")
	}
	page, _ := charset.Lookup("cp" + name) // nil if there is none
	return page
}

// mostFruitless bounds the chunks that are taken apart in vain, since in a native file every one has bytes beyond ASCII.
const mostFruitless = 16

// codePages is what is known of the encoding of a file's narrow text, which the file does not record.
type codePages struct {
	named *charset.Charset // by the user
	// guess is made before a decoder is given the first text that is not ASCII.
	guess atomic.Pointer[guess]
	warn  func(message string)
	told  sync.Map // of the names of code pages
}

// guess is the code page that some rows show, or why they show none.
type guess struct {
	page    *charset.Charset
	unclear error
}

func newCodePages(in *format.Input, s *format.ReadSettings) (pages *codePages, err error) {
	pages = &codePages{warn: func(message string) { s.Warnf("%s%s", in.Prefix(), message) }}
	pages.guess.Store(&guess{})
	if s.Encoding != "" {
		pages.named, err = charset.Lookup(s.Encoding)
	}
	return pages, err
}

// guessingSource guesses the code page at the first chunk with narrow text that is not ASCII.
type guessingSource struct {
	format.OneSegment
	in        *format.Input
	pages     *codePages
	layout    []field
	limits    schema.Limits
	triesLeft int
}

func (s *guessingSource) Next(c *format.Chunk) error {
	if err := s.OneSegment.Next(c); err != nil || s.triesLeft == 0 || charset.IsASCII(c.Data) {
		return err
	}
	s.triesLeft--
	if text := s.appendNarrowText(nil, c.Data); !charset.IsASCII(text) {
		ahead, _ := s.in.Peek(charset.GuessBytes) // a failure shows again later
		page, unclear := charset.Guess(s.appendNarrowText(text, ahead))
		s.pages.guess.Store(&guess{page, unclear})
		s.triesLeft = 0
	}
	return nil
}

// appendNarrowText appends those fields of some rows, one a line.
func (s *guessingSource) appendNarrowText(text, rows []byte) []byte {
	for values := make([][]byte, len(s.layout)); len(rows) > 0; {
		size, _ := cutRow(s.layout, rows, values, s.limits)
		if size == incomplete {
			break
		}
		for i, value := range values {
			if f := &s.layout[i]; f.column >= 0 && f.isText() && !f.isWide() {
				text = append(append(text, value...), '\n')
			}
		}
		rows = rows[size:]
	}
	return text
}

// decoding returns parse for a narrow field. Unless the guess says otherwise, text that
// is valid UTF-8 is taken as that, since bcp on Linux writes it whatever the collation says.
func (p *codePages) decoding(f *field, parse cell.ParseFunc) cell.ParseFunc {
	if p.named != nil {
		return cell.Decoding(p.named, parse)
	}
	collated := collationPage(f.collation)
	return func(c *cell.Codec, text []byte, a *cell.Arena) (cell.Value, error) {
		g, page := p.guess.Load(), collated
		if scan.ValidUTF8(text) && (g.page.IsUTF8() || charset.IsASCII(text)) {
			return parse(c, text, a)
		}
		if !g.page.IsUTF8() && (page == nil || consolePages[page.Name] == g.page.Name) {
			page = g.page
		}
		if page == nil && g.unclear != nil {
			return cell.Value{}, fmt.Errorf("%s: %w", cell.Quote(text), g.unclear)
		} else if page != nil {
			p.tell(page)
		}
		return cell.Decoding(page, parse)(c, text, a)
	}
}

func (p *codePages) tell(page *charset.Charset) {
	if _, told := p.told.Load(page.Name); told {
		return
	}
	if _, told := p.told.LoadOrStore(page.Name, true); !told {
		p.warn(page.Assumed() + ", such as the OEM code page that bcp writes in without -C")
	}
}
