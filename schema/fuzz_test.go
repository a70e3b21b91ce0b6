package schema_test

import (
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir/sqoop2"
	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/avsc"
)

// survives requires that a table comes back from JSON and from an Avro schema.
func survives(t T, table *schema.Table) {
	t.Helper()
	fromJSON := Must(schema.ParseJSON(Must(schema.FormatJSON(table))(t), schema.Limits{}))(t)[0]
	fromAvro := Must(avsc.Parse(Must(avsc.Format(table, avsc.FormatOptions{}))(t), avsc.ParseOptions{}))(t)
	for _, back := range []*schema.Table{fromJSON, fromAvro} {
		if !back.SameColumns(table) {
			Equal(t, back.Columns, table.Columns)
		}
	}
}

func FuzzJSON(f *testing.F) {
	f.Add(Must(schema.FormatJSON(Table(f, "id bigint unsigned primary key, e enum('a b'), at time(7), list int[], r row(a text)")))(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		tables, _ := schema.ParseJSON(text, schema.Limits{})
		for _, table := range tables {
			table.Avro = "" // it is checked against the columns only when rows are written
			survives(t, table)
		}
	})
}

func FuzzAvsc(f *testing.F) {
	f.Add(Must(avsc.Format(Table(f, `"a b" varchar(3), at time(7), s set('x')`), avsc.FormatOptions{}))(f))
	f.Add([]byte(`{"type":"record","name":"a.r","fields":[{"name":"n","type":["null","r",{"type":"fixed","name":"f","size":4,"logicalType":"decimal","precision":3}]},{"name":"m","type":{"type":"map","values":"f"}}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if table, err := avsc.Parse(text, avsc.ParseOptions{}); err == nil {
			survives(t, table)
		}
	})
}

func FuzzSqoopSchema(f *testing.F) {
	f.Add([]byte(`{"name":"t","columns":[{"name":"a","type":"ARRAY","list":{"listType":{"type":"DECIMAL","precision":4,"scale":1}}},{"name":"b","type":"DATE_TIME","timezone":true}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if table, err := sqoop2.ParseSchema(text, sqoop2.ParseOptions{}); err == nil {
			survives(t, table)
		}
	})
}
