//go:build unix

package server

import (
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/irconv/irconv/internal/testkit"
)

// MariaDB is a running MariaDB.
type MariaDB struct {
	// Folder is where the server may write files.
	Folder, Socket string
}

// StartMariaDB starts a server whose zone is not UTC, so that a shifted instant shows.
func StartMariaDB(t testing.TB) *MariaDB {
	t.Helper()
	mariadbd := testkit.Tool(t, "mariadbd", "/usr/sbin")
	dir, account := folder(t)
	m := &MariaDB{dir, filepath.Join(dir, "socket")}
	options := []string{"--no-defaults", "--datadir=" + filepath.Join(dir, "data"), "--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0", "--debug-no-sync"}
	output(t, command(dir, account, testkit.Tool(t, "mariadb-install-db"), append(options, "--auth-root-authentication-method=normal", "--skip-test-db")...), "")
	server := command(dir, account, mariadbd, append(options, "--skip-networking", "--socket="+m.Socket, "--pid-file="+filepath.Join(dir, "pid"),
		"--default-time-zone=+05:45", "--character-set-server=utf8mb4")...)
	start(t, server, syscall.SIGKILL, func() *exec.Cmd { return m.client("mariadb-admin", "ping") })
	return m
}

func (m *MariaDB) client(program string, args ...string) *exec.Cmd {
	return command(m.Folder, nil, program, append([]string{"--no-defaults", "--protocol=socket", "--socket=" + m.Socket, "--user=root", "--default-character-set=utf8mb4"}, args...)...)
}

// Dump runs mariadb-dump, and returns what it prints.
func (m *MariaDB) Dump(t testing.TB, args ...string) string {
	t.Helper()
	return output(t, m.client("mariadb-dump", args...), "")
}

// SQL runs a script in a database, and returns its rows with tabs between the fields.
func (m *MariaDB) SQL(t testing.TB, database, script string) string {
	t.Helper()
	return output(t, m.client("mariadb", "--batch", "--skip-column-names", database), script)
}
