package netezza_test

import (
	"strings"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir/netezza"
	"github.com/irconv/irconv/schema/ddl"
)

func report(text string) (rows [][]string, warnings []string, _ error) {
	r, err := netezza.NewReportReader(strings.NewReader(text), netezza.ReportOptions{Warn: func(message string) { warnings = append(warnings, message) }})
	if err != nil {
		return nil, nil, err
	}
	rows, err = ReadAll(r)
	return rows, warnings, err
}

const aligned = ` ID | NOTE  |    DAY
----+-------+------------
  1 | a | b | 2012-06-06
 22 |       |
`

func TestReports(t *testing.T) {
	for text, want := range map[string][][]string{
		aligned + "(2 rows)\n\n":                        {{"1", "a | b", "2012-06-06"}, {"22", Null, Null}},
		"ID|NOTE|DAY\n1|a|2012-06-06\n22||\n(2 rows)\n": {{"1", "a", "2012-06-06"}, {"22", Null, Null}},
	} {
		rows, warnings, err := report(text)
		OK(t, err)
		Equal(t, rows, want)
		Equal(t, strings.Contains(warnings[0], "NULL cannot be told"), true)
	}
}

func TestFooterIsChecked(t *testing.T) {
	_, _, err := report(aligned + "(3 rows)\n")
	Fails(t, err, "says 3 rows and has 2")
}

func TestExternalTable(t *testing.T) {
	table := Must(ddl.Parse([]byte("CREATE TABLE t (id BYTEINT, a VARCHAR(9), b NVARCHAR(9), ok BOOLEAN, at TIMETZ) DISTRIBUTE ON (id);"), ddl.Options{}))(t)[0]
	r := Must(netezza.NewReader(strings.NewReader("1|\xa4 \\| x|é\\\ny|1|09:09:09+02\n2|NULL||0|NULL\n"), netezza.ReaderOptions{Table: table}))(t)
	Equal(t, Must(ReadAll(r))(t), [][]string{{"1", "€ | x", "é\ny", "1", "09:09:09+02"}, {"2", Null, "", "0", Null}})
}

func TestBlankLinesAreRowsOnlyOfOneColumn(t *testing.T) {
	read := func(columns, text string) [][]string {
		return Must(ReadAll(Must(netezza.NewReader(strings.NewReader(text), netezza.ReaderOptions{Table: Table(t, columns)}))(t)))(t)
	}
	Equal(t, read("a text, b int", " x|1\n\n  \r\ny|2\n\n"), [][]string{{" x", "1"}, {"y", "2"}})
	Equal(t, read("a text", "x\n\n"), [][]string{{"x"}, {""}})
}
