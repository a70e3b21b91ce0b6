package schema_test

import (
	"fmt"
	"log"

	"github.com/irconv/irconv/schema"
)

func ExampleTable() {
	orders := &schema.Table{
		Name: "orders",
		Columns: []schema.Column{
			{Name: "id", Type: schema.Type{Kind: schema.Integer, Bits: 64}},
			{Name: "total", Type: schema.Type{Kind: schema.Decimal, Precision: 12, Scale: 2, Nullable: true}},
		},
		PrimaryKey: []string{"id"},
	}
	fmt.Println(orders.Validate(schema.Limits{}), orders.Columns[orders.Index("total")].Type)
	// Output:
	// <nil> decimal(12,2)
}

func ExampleParseJSON() {
	text := `{"irconv": 1, "tables": [{"name": "orders", "columns": [{"name": "id", "type": {"kind": "integer", "bits": 64}}]}]}`
	tables, err := schema.ParseJSON([]byte(text), schema.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tables[0].Name, tables[0].Columns[0].Name, tables[0].Columns[0].Type)
	// Output:
	// orders id int64
}
