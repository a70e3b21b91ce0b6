package netezza_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/netezza"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("1|a \\| inside\n2|NULL\n")
	r, err := netezza.NewReader(input, netezza.ReaderOptions{Table: tables[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.At(0), row.At(1).Interface())
	}
	// Output:
	// 1 a | inside
	// 2 <nil>
}

func ExampleNewReportReader() {
	input := strings.NewReader(" ID | BODY\n----+-------\n  1 | a | b\n(1 row)\n")
	r, err := netezza.NewReportReader(input, netezza.ReportOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %q\n", row.At(0), row.At(1))
	}
	// Output:
	// 1 "a | b"
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text, day date)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := netezza.NewWriter(os.Stdout, tables[0], netezza.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "a|b", nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1|a\|b|NULL
}
