package ir_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/ir/jsonl"
	"github.com/irconv/irconv/schema/ddl"
)

func ExampleRows() {
	tables, err := ddl.Parse([]byte("CREATE TABLE orders (id int, total decimal(12,2))"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := csv.NewReader(strings.NewReader("1,66.60\n2,12.345\n3,0.40\n"), csv.ReaderOptions{Table: tables[0]})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	var sum decimal.Decimal
	for row, err := range ir.Rows(r) {
		if bad, ok := errors.AsType[*ir.Error](err); ok && bad.Skippable {
			fmt.Println("skipped line", bad.Line, "for its", bad.Column)
			continue
		}
		if err != nil {
			log.Fatal(err)
		}
		total, err := row.At(1).Decimal()
		if err != nil {
			log.Fatal(err)
		}
		sum = sum.Add(total)
	}
	fmt.Println(sum)
	// Output:
	// skipped line 2 for its total
	// 67
}

func ExampleBuilder() {
	tables, err := ddl.Parse([]byte("CREATE TABLE orders (id smallint, placed timestamptz, note text)"), ddl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := ir.NewBuilder(tables[0], ir.BuilderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	row, err := b.Row(1, time.Unix(1341324431, 0).UTC(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(row.At(0), row.At(1), row.At(2).IsNull())

	_, err = b.Row(70000, nil, nil)
	fmt.Println(errors.Is(err, ir.ErrBadRow))
	// Output:
	// 1 2012-07-03 14:07:11+00 true
	// true
}

func ExampleCopy() {
	r, err := csv.NewReader(strings.NewReader("1,'a'\n2,NULL\n"), csv.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	w, err := jsonl.NewWriter(os.Stdout, r.Table(), jsonl.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := ir.Copy(w, r); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"column_1":1,"column_2":"a"}
	// {"column_1":2,"column_2":null}
}
