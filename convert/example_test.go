package convert_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/irconv/irconv/convert"
	"github.com/irconv/irconv/ir"
)

func ExampleFile() {
	folder, err := os.MkdirTemp("", "shop")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	summary, err := convert.File(context.Background(), "../examples/shop.sql", folder, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, table := range summary.Tables {
		fmt.Println(filepath.Base(table.Path), table.Written)
	}
	comparison, err := convert.Diff(context.Background(), "../examples/shop.sql", folder, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(comparison.Count, "differences")
	// Output:
	// customers.avro 3
	// orders.avro 3
	// 0 differences
}

func ExampleStream() {
	input := strings.NewReader("id;price\n1;66,60\n2;8,05\n")
	if _, err := convert.Stream(context.Background(), input, os.Stdout, convert.Options{To: "jsonl"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"id":1,"price":66.60}
	// {"id":2,"price":8.05}
}

func ExampleNewReader() {
	r, err := convert.NewReader(context.Background(), strings.NewReader("1,'2012-01-01'\n"), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	table, err := r.NextTable()
	if err != nil {
		log.Fatal(err)
	}
	row, err := r.Read()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Columns[1].Type, row.At(1))
	// Output: date 2012-01-01
}

func ExampleOpen() {
	r, err := convert.Open(context.Background(), "../examples/shop.sql", convert.Options{Tables: []string{"orders"}})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	if _, err := r.NextTable(); err != nil {
		log.Fatal(err)
	}
	for row, err := range ir.Rows(r) {
		if err != nil {
			log.Fatal(err)
		}
		total, _ := row.Get("total")
		fmt.Println(total)
	}
	// Output:
	// 66.60
	// 1200.00
	// 8.05
}
