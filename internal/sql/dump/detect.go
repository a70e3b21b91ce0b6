package dump

import (
	"bytes"
	"strings"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/sql/lex"
	"github.com/irconv/irconv/schema"
)

// Detect grades a script as one of the dialect's. Without a sign of any, backslash
// escapes speak for MySQL, and else standard SQL is read as PostgreSQL's.
func Detect(d *Dialect, p *format.Probe) format.Match {
	text, named := bytes.TrimSpace(p.Text), strings.HasSuffix(strings.ToLower(p.Name), ".sql")
	if len(text) == 0 || !IsScript(d, text) {
		return format.No
	}
	found := lex.Detect(text)
	if found == "" && len(p.Settings.Tables) > 0 && (p.Settings.Tables[0].Dialect == schema.MySQL || p.Settings.Tables[0].Dialect == schema.PostgreSQL) {
		found = p.Settings.Tables[0].Dialect
	}
	l := lex.New(lex.For(d.Name), text)
	statement := l.Sees("create", "table") || l.Sees("insert", "into") || l.Sees("drop", "table") || l.Sees("create", "database")
	switch evident := named || statement || bytes.Contains(text, []byte(";\n")) || bytes.Contains(text, []byte(";\r\n")); {
	case found == d.Name && (evident || text[0] == '-' || text[0] == '/'):
		return format.Certain
	case found != "" || !named && !statement && !bytes.Contains(bytes.ToLower(text), []byte("create table ")):
		return format.No
	case (d.Name == schema.MySQL) == (bytes.Contains(text, []byte(`\'`)) || bytes.Contains(bytes.ToLower(text), []byte("auto_increment"))):
		return format.Certain
	}
	return format.No
}
