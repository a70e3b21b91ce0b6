package oracle

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/sql/dialect"
	"github.com/irconv/irconv/internal/sql/dump"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// reader is the state of one script.
type reader struct {
	settings *format.ReadSettings
	prefix   string // names the input in a warning
	// exporting is set from SQL Developer's remark before a table's rows until the first of them.
	exporting bool
	// lostColumns names the large objects that it left out.
	lostColumns []string

	// overridden has, by table, the column whose values a trigger replaces with numbers.
	overridden map[string]string

	toldOfYears, toldOfZone, toldOfBlobs sync.Once
}

func (script) Detect(p *format.Probe) format.Match {
	return dump.Detect(&dump.Dialect{Dialect: dialect.Oracle}, p)
}

func (script) Open(in *format.Input, s *format.ReadSettings) (format.Source, error) {
	r := &reader{settings: s, prefix: in.Prefix(), overridden: map[string]string{}}
	return dump.OpenStatements(&dump.Dialect{
		Dialect: dialect.Oracle, Language: r.language(), Store: r.store, KeepsLiterals: dump.KeepsNone, Shortcut: r.shortcut,
		Restate: r.restate, Follow: r.follow, Admit: r.admit, Finish: r.finish, Numbering: dump.Numbering{Null: true},
	}, in, s)
}

func (r *reader) follow(s *dump.Session, l lex.Lexer) (done bool, _ error) {
	switch {
	case l.IsAny("@", "start"):
		return false, dump.ErrIncludes
	case l.Sees("rem", "inserting"):
		r.exporting = true
	case l.AcceptAny("exec", "execute"):
		if !strings.HasPrefix(l.Lower(), "dbms_") {
			r.settings.Warnf("%s%s", r.prefix, dump.RunsCode)
		}
		return true, nil
	case l.Accept("set", "escape"):
		if !l.Is("off") {
			r.settings.Warnf("%sthe script has SET ESCAPE, which is not carried out, so the escape character stays in its text", r.prefix)
		}
		return true, nil
	case l.IsAny("begin", "declare") && holdsInsert(l):
		return false, dump.NotData("a block with more than plain INSERTs")
	case l.IsAny("begin", "declare") && mayInsert(l):
		r.settings.Warnf("%s%s", r.prefix, dump.RunsCode)
	case l.IsAny("if", "for", "while", "loop", "forall", "case"): // in a block that began with an INSERT
		return false, dump.NotData("a block with a condition or a loop")
	case l.Accept("alter", "session", "set"):
		return true, alterSession(s, l)
	}
	return l.IsCommand(), nil
}

func holdsInsert(l lex.Lexer) bool {
	again := l
	return l.SeekWords("insert", "into") || again.SeekWords("insert", "all")
}

// mayInsert reports whether a block runs a string that is an INSERT, or calls a procedure that is not the server's own.
func mayInsert(l lex.Lexer) bool {
	for begun := false; l.Kind > lex.Unfinished; {
		leads := l.Kind == lex.Terminator || l.IsAny("begin", "then", "else", "loop")
		begun = begun || l.Is("begin")
		l.Advance()
		if l.Kind == lex.String && strings.HasPrefix(strings.TrimSpace(l.Lower()), "insert") || begun && leads && callsProcedure(l) {
			return true
		}
	}
	return false
}

func callsProcedure(l lex.Lexer) bool {
	isServers := strings.HasPrefix(l.Lower(), "dbms_") || l.IsAny("sys", "raise_application_error")
	if isServers || l.IsAny("if", "elsif", "while", "case", "when", "select", "null", "end", "raise", "commit", "rollback", "return", "exit", "continue") {
		return false
	}
	return l.QualifiedName() != nil && (l.Is("(") || l.Kind == lex.Terminator)
}

func alterSession(s *dump.Session, l lex.Lexer) error {
	for ; !l.Done(); l.Advance() {
		switch {
		case l.Accept("nls_date_format", "="):
			s.Formats.Date = l.Value()
		case l.Accept("nls_timestamp_format", "="):
			s.Formats.Timestamp = l.Value()
		case l.Accept("nls_timestamp_tz_format", "="):
			s.Formats.Zoned = l.Value()
		case l.Accept("time_zone", "="):
			s.Zone = nil
			if l.Kind != lex.String {
				continue
			}
			zone := masked{text: l.AppendValue(nil)}
			zone.readZone()
			if zone.bad {
				return errors.New("the time zone is not known; replace it by an offset such as '+02:00'")
			}
			s.Zone = zone.zone
			if s.Zone == nil {
				s.Zone = time.FixedZone("", zone.offset)
			}
		}
	}
	return nil
}

func (r *reader) admit(t *schema.Table, listed []string) error {
	if t == nil {
		return nil
	}
	if column, has := r.overridden[t.Name]; has && (listed == nil || slices.Contains(listed, column)) {
		delete(r.overridden, t.Name)
		r.settings.Warnf("%sa trigger numbers the column %q of table %q; where a row gives it a value, that is kept, and the server would replace it", r.prefix, column, t.QualifiedName())
	}
	if r.exporting {
		r.exporting = false
		r.noteLostColumns(t, listed)
	}
	return nil
}

// noteLostColumns notes the large objects that SQL Developer does not export.
func (r *reader) noteLostColumns(t *schema.Table, listed []string) {
	for _, c := range t.Columns {
		if (strings.HasSuffix(c.SourceType, "lob") || c.SourceType == "xmltype") && listed != nil && !slices.Contains(listed, c.Name) {
			r.lostColumns = append(r.lostColumns, fmt.Sprintf("%q of table %q", c.Name, t.QualifiedName()))
		}
	}
}

func (r *reader) finish() {
	if r.lostColumns != nil {
		r.settings.Warnf("%sthe export left out the values of large objects, so these columns are NULL: %s", r.prefix, strings.Join(r.lostColumns, ", "))
	}
}
