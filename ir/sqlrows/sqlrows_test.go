//go:build unix

package sqlrows_test

import (
	"bytes"
	"database/sql"
	"testing"

	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/server"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/ir/sqlrows"
)

// throughAvro returns "type value" for each column of the first row, and requires a second row of NULLs.
func throughAvro(t *testing.T, driver, source, query string, args ...any) (cells []string) {
	db := Must(sql.Open(driver, source))(t)
	defer db.Close()
	r := Must(sqlrows.NewReader(Must(db.Query(query, args...))(t), sqlrows.ReaderOptions{}))(t)
	defer r.Close()
	var file bytes.Buffer
	w := Must(avro.NewWriter(&file, r.Table(), avro.WriterOptions{}))(t)
	Equal(t, Must(ir.Copy(w, r))(t), 2)
	OK(t, w.Close())

	back := Must(avro.NewReader(&file, avro.ReaderOptions{}))(t)
	rows := Must(ReadAll(back))(t)
	for i, c := range back.Table().Columns {
		cells = append(cells, c.Type.String()+" "+rows[0][i])
		Equal(t, rows[1][i], Null)
	}
	return cells
}

func TestPgx(t *testing.T) {
	p := server.StartPostgres(t)
	p.SQL(t, "postgres", `CREATE TABLE t AS SELECT true a, 1::int2 b, 9223372036854775807 c, 1.5::numeric(12,2) d, 1.50 e, 666.6::real f, 'NaN'::float8 g,
		'é'::char(2) h, '\x00ff'::bytea i, date '0001-01-01' j, time '09:09:09.5' k, timestamp '1969-12-31 23:59:59.000001' l, timestamptz '2012-06-06 06:06:06+02' m,
		timetz '09:09:09+11:30' n, '{"k": 1}'::json o, '{1,NULL}'::int[] p, interval '1 day' q, B'101' r, '00000000-0000-4000-8000-00000000abcd'::uuid s;
		INSERT INTO t DEFAULT VALUES`)
	Equal(t, throughAvro(t, "pgx", "user=tester dbname=postgres port=5432 host="+p.Folder, "SELECT * FROM t"), []string{
		"boolean 1", "int16 1", "int64 9223372036854775807", "decimal(12,2) 1.50", "decimal 1.50", "float 666.6", "double NaN",
		"text é ", "binary \x00\xff", "date 0001-01-01", "time 09:09:09.5", "datetime 1969-12-31 23:59:59.000001", "timestamp 2012-06-06 04:06:06+00",
		"text 09:09:09+11:30", `json {"k": 1}`, "array<int32> [1,null]", "text 1 day", "text 101", "uuid 00000000-0000-4000-8000-00000000abcd",
	})
}

func TestGoSQLDriver(t *testing.T) {
	m := server.StartMariaDB(t)
	m.SQL(t, "mysql", `CREATE DATABASE d; CREATE TABLE d.t (a tinyint(1), b bigint unsigned, c decimal(5,2) unsigned, d float, e double, f char(3), g text,
		h varbinary(9), i bit(9), j enum('x'), k date, l time(1), m datetime(6), n year);
		INSERT INTO d.t VALUES (7, 18446744073709551615, 999.99, 666.6, 5e-324, 'abc', '', 0x00ff, 257, 'x', '0001-01-01', '09:09:09.5', '1969-12-31 23:59:59.000001', 2024);
		INSERT INTO d.t VALUES ()`)
	want := []string{
		"int8 7", "uint64 18446744073709551615", "decimal(5,2) 999.99", "double 666.6", "double 5e-324", "text abc", "text ",
		"binary \x00\xff", "binary \x01\x01", "text x", "date 0001-01-01", "time 09:09:09.5", "datetime 1969-12-31 23:59:59.000001", "int16 2024",
	}
	source := "root@unix(" + m.Socket + ")/d"
	Equal(t, throughAvro(t, "mysql", source, "SELECT * FROM t"), want)
	Equal(t, throughAvro(t, "mysql", source+"?parseTime=true", "SELECT * FROM t WHERE ? = 1", 1), want)
}
