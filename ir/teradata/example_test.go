package teradata_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/teradata"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body varchar(10))"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("\x09\x00" + "\x00" + "\x07\x00\x00\x00" + "\x02\x00hi" + "\n")
	r, err := teradata.NewReader(input, teradata.ReaderOptions{Table: tables[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.At(0), row.At(1))
	}
	// Output:
	// 7 hi
}

func ExampleNewReportReader() {
	input := strings.NewReader("  id  body\n----  -----\n   1  hello\n   2  ?\n")
	r, err := teradata.NewReportReader(input, teradata.ReportOptions{})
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
	// 1 hello
	// 2 <nil>
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body varchar(10))"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	w, err := teradata.NewWriter(&file, tables[0], teradata.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(7, "hi")
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", file.Bytes())
	// Output:
	// 09 00 00 07 00 00 00 02 00 68 69 0a
}
