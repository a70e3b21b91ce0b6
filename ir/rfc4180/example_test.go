package rfc4180_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/rfc4180"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	input := strings.NewReader("Sold on;Zip;Revenue\n31.01.2024;00501;1.200,50\n01.02.2024;10115;8,05\n")
	r, err := rfc4180.NewReader(input, rfc4180.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for _, c := range r.Table().Columns {
		fmt.Printf("%s: %s\n", c.Name, c.Type)
	}
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.At(0), row.At(1), row.At(2))
	}
	// Output:
	// Sold on: date
	// Zip: text
	// Revenue: decimal(18,2)
	// 2024-01-31 00501 1200.50
	// 2024-02-01 10115 8.05
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (name text, empty text, missing text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := rfc4180.NewWriter(os.Stdout, tables[0], rfc4180.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row("Lovelace, Ada", "", nil)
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
	// name,empty,missing
	// "Lovelace, Ada","",
}
