package bcp_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/bcp"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, rate decimal(5,4), body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("1+|.5000+|two\nlines&|\n2+|+|plain&|\n")
	r, err := bcp.NewReader(input, bcp.ReaderOptions{Table: tables[0], Delimiter: "+|", RowDelimiter: "&|\n"})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %q\n", row.At(0), row.At(1), row.At(2))
	}
	// Output:
	// 1 0.5000 "two\nlines"
	// 2 NULL "plain"
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text, hash varbinary(2))"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := bcp.NewWriter(os.Stdout, tables[0], bcp.WriterOptions{Delimiter: "|"})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, nil, []byte{0xca, 0xfe})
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
	// 1||CAFE
}
