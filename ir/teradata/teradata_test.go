package teradata_test

import (
	"bytes"
	"strings"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir/teradata"
	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/ddl"
)

func table(t T, columns string) *schema.Table {
	return Must(ddl.Parse([]byte("CREATE MULTISET TABLE t ("+columns+") NO PRIMARY INDEX;"), ddl.Options{}))(t)[0]
}

func read(t T, file string, o teradata.ReaderOptions) [][]string {
	t.Helper()
	return Must(ReadAll(Must(teradata.NewReader(strings.NewReader(file), o))(t)))(t)
}

func TestRecordBytes(t *testing.T) {
	orders := table(t, "id SMALLINT, total DECIMAL(4,2), day DATE, note VARCHAR(9), other BYTEINT")
	rows := [][]string{{"-2", "1.28", "1900-01-02", "é", Null}}
	const want = "\x0e\x00" + "\x08" + "\xfe\xff" + "\x80\x00" + "\x66\x00\x00\x00" + "\x02\x00é" + "\x00" + "\n"
	var out bytes.Buffer
	WriteAll(t, Must(teradata.NewWriter(&out, orders, teradata.WriterOptions{}))(t), orders, rows)
	Equal(t, out.String(), want)
	Equal(t, read(t, want, teradata.ReaderOptions{Table: orders}), rows)
}

func TestLayoutIsWorkedOut(t *testing.T) {
	codes := table(t, "id INTEGER, code CHAR(2) CHARACTER SET LATIN, note VARCHAR(9)")
	for _, framing := range []string{"fastload", "binary"} {
		for _, mode := range []string{"indicator", "record"} {
			for _, lengthBytes := range []int{2, 4} {
				for charBytes, code := range map[int]string{1: "ab", 2: "ab  "} {
					var out bytes.Buffer
					o := teradata.WriterOptions{Framing: framing, Mode: mode, LengthBytes: lengthBytes, CharBytes: charBytes}
					WriteAll(t, Must(teradata.NewWriter(&out, codes, o))(t), codes, [][]string{{"7", "ab", "x"}, {"8", "ab", "yz"}})
					Equal(t, read(t, out.String(), teradata.ReaderOptions{Table: codes}), [][]string{{"7", code, "x"}, {"8", code, "yz"}})
				}
			}
		}
	}
}

func TestAmbiguousLayoutNamesTheFlags(t *testing.T) {
	_, err := teradata.NewReader(strings.NewReader("\x02\x00\x00a\n"), teradata.ReaderOptions{Table: table(t, "c CHAR(1) CHARACTER SET LATIN")})
	Fails(t, err, "--mode indicator --char-bytes 1", "--mode record --char-bytes 2")
}

func TestConcatenatedText(t *testing.T) {
	// The second length is a line feed.
	Equal(t, read(t, "\x03\x001|a\n\x0a\x002|abcdefgh\n", teradata.ReaderOptions{}), [][]string{{"1", "a"}, {"2", "abcdefgh"}})
}

func TestReport(t *testing.T) {
	const text = ` *** Query completed. 2 rows found. 3 columns returned.

         id  note            ratio
-----------  ------  -------------
          1  a  b    1.500000E 002
         -2  ?                   ?
`
	r := Must(teradata.NewReportReader(strings.NewReader(text), teradata.ReportOptions{}))(t)
	Equal(t, Must(ReadAll(r))(t), [][]string{{"1", "a  b", "150"}, {"-2", Null, Null}})
}
