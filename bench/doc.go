// Package bench compares the CSV intermediate format with Avro, and irconv with its peers.
//
//	go test -bench . ./bench
//
// With -workload FOLDER it also times whole conversions. make bench runs all of that
// and writes docs/benchmarks.md.
package bench
