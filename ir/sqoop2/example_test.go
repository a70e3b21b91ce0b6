package sqoop2_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/sqoop2"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (done boolean, ratio double precision)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("true,NaN\nfalse,1.0E10\n")
	r, err := sqoop2.NewReader(input, sqoop2.ReaderOptions{Table: tables[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.At(0).Interface(), row.At(1).Interface())
	}
	// Output:
	// true NaN
	// false 1e+10
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (done boolean, tags text[])"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := sqoop2.NewWriter(os.Stdout, tables[0], sqoop2.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(true, []string{"a", "b"})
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
	// true,'["a","b"]'
}
