package catalog_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/irconv/irconv/internal/sql/catalog"
	"github.com/irconv/irconv/schema"
)

// In each, # stands for a table, and ~ for blanks that may differ from list to list.
var repeatable = map[schema.Dialect][]string{
	schema.MySQL: {
		"CREATE TABLE # (~a int AUTO_INCREMENT, b text, PRIMARY KEY (a), UNIQUE (b)) AUTO_INCREMENT=7",
		"CREATE TABLE # (~a int AUTO_INCREMENT, b text, PRIMARY KEY (a), UNIQUE (b)) CHARSET=binary COMMENT 'c'",
		`CREATE TABLE # (~a enum('x\\y'), b int /*!80023 INVISIBLE */)`,
		"SET sql_mode = 'NO_BACKSLASH_ESCAPES'", "SET sql_mode = ''", "ALTER TABLE t2 CHANGE b c bigint", "DROP TABLE t1",
	},
	schema.PostgreSQL: {
		"CREATE TABLE # (~a int GENERATED ALWAYS AS IDENTITY, b serial)", "CREATE TABLE # (~a serial, b text NOT NULL)",
		"CREATE TABLE # (~a serial, b text NOT NULL) INHERITS (t0)", "CREATE TABLE # (~a amount, b _int4)", "CREATE TABLE # (~LIKE t0)",
		"CREATE TABLE # PARTITION OF t0 (~a text)", "CREATE TABLE # (~a text)",
		"CREATE DOMAIN amount AS int", "CREATE DOMAIN amount AS date DEFAULT now()", "CREATE TYPE _int4 AS ENUM ('x')", "ALTER TABLE t0 ADD c int",
	},
}

// describe runs a script, and spells all that the catalog then knows.
func describe(dialect schema.Dialect, script []string, blanks func(statement int) string) (lines []string) {
	c := catalog.New(dialect, schema.Limits{})
	for i, statement := range script {
		lines = append(lines, fmt.Sprint(c.Apply([]byte(strings.ReplaceAll(statement, "~", blanks(i)))) == nil))
	}
	for _, t := range c.Tables() {
		lines = append(lines, fmt.Sprint(t.Name, t.Comment, t.PrimaryKey, t.Unique, t.Indexed))
		for i, extra := range t.Extras {
			if extra.Sequence != nil {
				lines = append(lines, fmt.Sprint(extra.Sequence.Take()))
				extra.Sequence = nil
			}
			lines = append(lines, fmt.Sprint(t.Columns[i], t.Columns[i].Type.Nullable, t.Columns[i].Type.Labels, extra))
		}
	}
	return lines
}

func TestARepeatedListMeansWhatAFreshOneWould(t *testing.T) {
	for dialect, statements := range repeatable {
		n := len(statements)
		for choice := range n * n * n * n {
			script := []string{"CREATE TABLE t0 (a int)"}
			for i, digit := range []int{choice % n, choice / n % n, choice / n / n % n, choice / n / n / n} {
				script = append(script, strings.ReplaceAll(statements[digit], "#", fmt.Sprint("t", i+1)))
			}
			same, fresh := describe(dialect, script, func(int) string { return "" }), describe(dialect, script, func(i int) string { return strings.Repeat(" ", i) })
			if !slices.Equal(same, fresh) {
				t.Fatalf("%q:\n got %q\nwant %q", script, same, fresh)
			}
		}
	}
}
