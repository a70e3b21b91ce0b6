// Package race lists what make bench times as whole programs. Package bench runs the list, and report tabulates it.
package race

import "strings"

// Race is two commands that are timed in turns.
type Race struct {
	// Name is that of its benchmark.
	Name       string
	Ours, Peer Contender
}

// Contender is a shell command that runs in the workload's folder. It may write the file or folder "out".
type Contender struct {
	// Label is what the tables call it.
	Label string
	// Command has $MEASURE before the program whose memory counts. The workload's files that it names are made for it.
	Command string
	// Needs is a command that fails if this machine lacks what Command runs.
	Needs string
	// PrintsTime is set if it prints the seconds that count, which then leave out its start-up.
	PrintsTime bool
}

const (
	typed      = " --schema orders.ddl.sql"
	toAvro     = " out --to avro"
	toBareAvro = toAvro + " --codec null"
	// A dump of any number of tables can go to a folder.
	toBareFolder = " out/ --codec null"
	toCSV        = " out --to csv --no-schema-file"
	fromPipe     = " | $MEASURE $IRCONV convert -q - /dev/null --to avro --codec null" + typed
)

func convert(label, arguments string) Contender {
	return Contender{Label: label, Command: "$MEASURE $IRCONV convert -q " + arguments}
}

func clickhouse(arguments string) Contender { return inNode("ClickHouse", "chdb", arguments) }
func duckdb(arguments string) Contender     { return inNode("DuckDB", "@duckdb/node-api", arguments) }

func inNode(label, module, arguments string) Contender {
	return Contender{
		Label: label, Command: "$MEASURE node $SCRIPTS/" + strings.ToLower(label) + ".js " + arguments,
		Needs: `node -e 'require.resolve("` + module + `")'`, PrintsTime: true,
	}
}

func tool(program, arguments, input string) Contender {
	command := program + " " + arguments
	return Contender{Label: "`" + command + "`", Command: "$MEASURE " + command + " " + input, Needs: "command -v " + program}
}

func hundredTimes(label, command string) Contender {
	return Contender{Label: label, Command: "for i in $(seq 100); do " + command + " >/dev/null; done"}
}

var (
	csvToAvro     = convert("csv to Avro", "orders.csv"+toBareAvro+typed)
	ordinaryCSV   = convert("ordinary CSV with a schema", "orders.rfc4180.csv"+toBareAvro+typed)
	ordersDump    = convert("the orders dump", "orders.mysql.sql"+toBareFolder)
	singleInserts = convert("MySQL, one INSERT a row", "single.sql"+toBareFolder)
	toParquet     = convert("ordinary CSV to Parquet", "orders.rfc4180.csv out --to parquet"+typed)
	fromParquet   = convert("Parquet to ordinary CSV", "orders.parquet out --to rfc4180 --no-schema-file")
)

// Databases are the races against ClickHouse and DuckDB. The README shows them, in this order.
var Databases = []Race{
	{"gzip", convert("gzipped mysqldump to Avro", "orders.mysql.sql.gz out/"), clickhouse("MySQLDump orders.mysql.sql.gz Avro out deflate")},
	{"csv-deflate", convert("csv to Avro", "orders.csv"+toAvro+typed), clickhouse("CustomSeparated orders.csv Avro out deflate")},
	{"from-deflate", convert("Avro to csv", "orders.deflate.avro"+toCSV), clickhouse("Avro orders.deflate.avro CustomSeparated out")},
	{"to-parquet-duckdb", toParquet, duckdb("typed-csv orders.rfc4180.csv parquet out")},
	{"to-parquet-clickhouse", toParquet, clickhouse("CSVWithNames orders.rfc4180.csv Parquet out")},
	{"inferred-parquet", convert("ordinary CSV to Parquet, with no schema", "orders.rfc4180.csv out --to parquet"), duckdb("csv orders.rfc4180.csv parquet out")},
	{"from-parquet-duckdb", fromParquet, duckdb("parquet orders.parquet csv out")},
	{"from-parquet-clickhouse", fromParquet, clickhouse("Parquet orders.parquet CSVWithNames out")},
}

// Uncompressed are the races against ClickHouse in which nothing is compressed.
var Uncompressed = []Race{
	{"mysqldump", convert("mysqldump to Avro", "orders.mysql.sql"+toBareAvro), clickhouse("MySQLDump orders.mysql.sql Avro out")},
	{"links-clickhouse", convert("mysqldump of links to Avro", "links.sql"+toBareAvro), clickhouse("MySQLDump links.sql Avro out")},
	{"csv", csvToAvro, clickhouse("CustomSeparated orders.csv Avro out")},
	{"rfc4180", convert("ordinary CSV to Avro", "orders.rfc4180.csv"+toBareAvro+typed), clickhouse("CSVWithNames orders.rfc4180.csv Avro out")},
	{"from-avro", convert("Avro to csv", "orders.avro"+toCSV), clickhouse("Avro orders.avro CustomSeparated out")},
}

// Inputs are compared by the bytes that they read in a second.
var Inputs = []Race{
	{"links", convert("links: narrow rows", "links.sql"+toBareFolder), ordersDump},
	{"events", convert("events: uuid, JSON, arrays and bytes", "events.sql"+toBareFolder), ordersDump},
	{"tables", convert("2,000 tables", "tables.sql"+toBareFolder), ordersDump},
	{"unlike-tables", convert("2,000 tables, no two alike", "unlike-tables.sql"+toBareFolder), ordersDump},
	{"single", singleInserts, ordersDump},
	{"sqlserver", convert("SQL Server", "sqlserver.sql"+toBareFolder), singleInserts},
	{"sqlserver-utf16", convert("SQL Server, in UTF-16", "sqlserver.utf16.sql"+toBareFolder), singleInserts},
	{"sqlite", convert("SQLite", "sqlite.sql"+toBareFolder), singleInserts},
	{"oracle", convert("Oracle", "oracle.sql"+toBareFolder), singleInserts},
	{"pg_dump", convert("orders from pg_dump", "orders.pg.sql"+toBareAvro), csvToAvro},
	{"bcp", convert("orders from bcp", "orders.bcp --row-delimiter '|\\n'"+toBareAvro+typed), csvToAvro},
	{"inferred", convert("ordinary CSV with no schema", "orders.rfc4180.csv"+toBareAvro), ordinaryCSV},
}

// Packed are the races of compressed inputs.
var Packed = []Race{
	{"bzip2", convert("links in bzip2", "half-links.sql.bz2"+toBareFolder), tool("lbzip2", "-t", "half-links.sql.bz2")},
	{"xz", convert("links in xz", "half-links.sql.xz"+toBareFolder), tool("xz", "-T0 -t", "half-links.sql.xz")},
	{"gzip-tool", convert("orders in gzip", "orders.mysql.sql.gz"+toBareFolder), tool("gzip", "-t", "orders.mysql.sql.gz")},
	{"zip", convert("orders in a zip", "orders.zip"+toBareFolder), convert("the same in gzip", "orders.mysql.sql.gz"+toBareFolder)},
}

// Transform is the race whose contenders are calls of package convert, and have no commands.
var Transform = Race{"transform", Contender{Label: "a Go function that masks a column"}, Contender{Label: "the same call without it"}}

// Others are the remaining races, whose times are compared.
var Others = []Race{
	{"drop", convert("`--drop name`", "orders.mysql.sql --drop name"+toBareFolder), ordersDump},
	{"where", convert("`--where 'total >= 100'`", "orders.mysql.sql --where 'total >= 100'"+toBareFolder), ordersDump},
	{"hash", convert("`--mask name=hash`", "orders.mysql.sql --mask name=hash"+toBareFolder), ordersDump},
	Transform,
	{
		"diff", Contender{Label: "`diff` of csv and Avro", Command: "$MEASURE $IRCONV diff -q orders.csv orders.avro" + typed},
		Contender{Label: "the same on one core", Command: "GOMAXPROCS=1 $MEASURE $IRCONV diff -q orders.csv orders.avro" + typed},
	},
	{"workers", csvToAvro, convert("the same with one worker", "orders.csv --threads 1"+toBareAvro+typed)},
	{"parts", convert("a zip of small CSV parts, with no schema", "parts.zip"+toBareFolder), convert("the same with one worker", "parts.zip --threads 1"+toBareFolder)},
	{"copying", csvToAvro, Contender{Label: "`cp` of the input", Command: "$MEASURE cp orders.csv out"}},
	{
		"ten-times", Contender{Label: "ten times the rows, from a pipe", Command: "for i in $(seq 10); do cat orders.csv ; done" + fromPipe},
		Contender{Label: "the rows once", Command: "cat orders.csv" + fromPipe},
	},
	{"start", hundredTimes("`irconv --version`, 100 times", "$IRCONV --version"), hundredTimes("`cat /dev/null`, 100 times", "cat /dev/null")},
}

// Compression are the races of irconv's own compression code against the libraries. They too have no commands.
var Compression = []Race{
	{"write-deflate", Contender{Label: "writing deflate"}, Contender{Label: "klauspost/compress, level 2"}},
	{"read-deflate", Contender{Label: "reading deflate"}, Contender{Label: "klauspost/compress"}},
	{"read-bzip2", Contender{Label: "reading bzip2"}, Contender{Label: "compress/bzip2"}},
	{"read-xz", Contender{Label: "reading xz"}, Contender{Label: "mikelolasagasti/xz"}},
}

// Profile is a conversion with the default codec, whose serial share is measured.
type Profile struct{ Name, Label, Input, To string }

// Profiles has one for each kind of input.
var Profiles = []Profile{
	{"mysqldump", "mysqldump", "orders.mysql.sql", "avro"},
	{"single", singleInserts.Label, "single.sql", "avro"},
	{"tables", "2,000 tables", "tables.sql", "avro"},
	{"pg_dump", "pg_dump", "orders.pg.sql", "avro"},
	{"gzip", "mysqldump in gzip", "orders.mysql.sql.gz", "avro"},
	{"bzip2", "links in bzip2", "half-links.sql.bz2", "avro"},
	{"xz", "links in xz", "half-links.sql.xz", "avro"},
	{"rfc4180", "ordinary CSV with no schema", "orders.rfc4180.csv", "avro"},
	{"to-parquet", "the same, to Parquet", "orders.rfc4180.csv", "parquet"},
	{"avro", "Avro, to csv", "orders.deflate.avro", "csv"},
	{"parquet", "Parquet, to csv", "orders.parquet", "csv"},
}
