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
		`CREATE TABLE # (~a enum('x\\y'), c datetime(3), b int /*!80023 INVISIBLE */)`,
		"SET sql_mode = 'NO_BACKSLASH_ESCAPES'", "SET sql_mode = ''", "ALTER TABLE t2 CHANGE b c bigint", "DROP TABLE t1",
	},
	schema.Teradata: {
		"CREATE TABLE # (~a text NOT NULL, b text, UNIQUE (b COLLATE x))",
		"CREATE TABLE # (~a text NOT NULL, b text, UNIQUE (b COLLATE x)) UNIQUE PRIMARY INDEX (a COLLATE y)",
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

func TestLikeTablesCanBeChangedApart(t *testing.T) {
	for typ, change := range map[string]func(schema.Type){
		"enum('x')":      func(t schema.Type) { t.Labels[0] = "y" },
		"datetime(3)":    func(t schema.Type) { *t.Fraction = 6 },
		"array<int>":     func(t schema.Type) { t.Elem.Bits = 8 },
		"row(inner int)": func(t schema.Type) { t.Fields[0].Name = "other" },
	} {
		c := catalog.New(schema.MySQL, schema.Limits{})
		for _, name := range []string{"a", "b"} {
			apply(t, c, "CREATE TABLE "+name+" (c "+typ+")")
			change(c.Lookup(name).Columns[0].Type)
		}
		apply(t, c, "CREATE TABLE later (c "+typ+")")
		if c.Lookup("a").SameColumns(c.Lookup("later").Table) {
			t.Errorf("%s: a change shows in a later table", typ)
		}
	}
}

func TestARepeatedListIsNotParsedAgain(t *testing.T) {
	allocations := func(blanks int) float64 {
		c, tables := catalog.New(schema.MySQL, schema.Limits{}), 0
		return testing.AllocsPerRun(100, func() {
			tables++
			apply(t, c, fmt.Sprintf("CREATE TABLE t%d (%*sid int AUTO_INCREMENT, name varchar(80), total decimal(10,2), at datetime, state enum('new','paid'))",
				tables, tables%2*blanks, ""))
		})
	}
	if repeated, fresh := allocations(0), allocations(1); repeated >= fresh*0.8 {
		t.Errorf("a repeated list takes %v allocations, and a fresh one %v", repeated, fresh)
	}
}
