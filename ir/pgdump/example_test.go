package pgdump_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/pgdump"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleNewReader() {
	r, err := pgdump.NewReader(strings.NewReader(`
CREATE TABLE public.notes (id integer NOT NULL, body text);
COPY public.notes (id, body) FROM stdin;
1	it's
2	\N
\.
`), pgdump.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	for {
		table, err := r.NextTable()
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			log.Fatal(err)
		}
		for row, err := range ir.Rows(r) {
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(table.Name, row.At(0), row.At(1).Interface())
		}
	}
	// Output:
	// notes 1 it's
	// notes 2 <nil>
}

func ExampleNewWriter() {
	tables, err := ddl.Parse([]byte("CREATE TABLE notes (id int, body text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var script strings.Builder
	w, err := pgdump.NewWriter(&script, tables[0], pgdump.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, "it's")
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(row); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(script.String()) {
		if strings.HasPrefix(line, "COPY") || strings.HasPrefix(line, "1") {
			fmt.Print(line)
		}
	}
	// Output:
	// COPY "public"."notes" ("id", "body") FROM stdin;
	// 1	it's
}
