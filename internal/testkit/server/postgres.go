//go:build unix

package server

import (
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/irconv/irconv/internal/testkit"
)

// Postgres is a running PostgreSQL.
type Postgres struct {
	// Folder holds the socket.
	Folder string
	bin    string
}

// StartPostgres starts a server whose zone is not UTC, so that a shifted instant shows.
func StartPostgres(t testing.TB) *Postgres {
	t.Helper()
	initdb := testkit.Tool(t, "initdb", "/usr/lib/postgresql/*/bin")
	dir, account := folder(t)
	p := &Postgres{dir, filepath.Dir(initdb)}
	output(t, command(dir, account, initdb, "-D", "data", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-sync"), "")
	server := command(dir, account, filepath.Join(p.bin, "postgres"), "-D", "data", "-k", dir, "-h", "", "-F", "-c", "timezone=Asia/Kathmandu")
	start(t, server, syscall.SIGQUIT, func() *exec.Cmd { return p.client("pg_isready", "-d", "postgres") })
	return p
}

func (p *Postgres) client(program string, args ...string) *exec.Cmd {
	return command(p.Folder, nil, filepath.Join(p.bin, program), append([]string{"-h", p.Folder, "-U", "tester"}, args...)...)
}

// Run runs a client such as pg_dump, and returns what it prints.
func (p *Postgres) Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	return output(t, p.client(program, args...), "")
}

// SQL runs a script in a database, and returns its rows unaligned.
func (p *Postgres) SQL(t testing.TB, database, script string) string {
	t.Helper()
	return output(t, p.client("psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-d", database), script)
}
