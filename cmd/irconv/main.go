// Command irconv turns database exports into typed files.
//
//	irconv convert shop.sql.gz out/
//
// Run irconv help for the rest.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	_ "time/tzdata" // --zone must work where the system has no zone files

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/irconv/irconv/convert"
)

// The exit statuses.
const (
	statusDone = iota
	statusFailed
	statusUsage
	statusRejected
)

// version is set when a release is built.
var version string

func main() {
	paceCollector()
	os.Exit(run(os.Args[1:]))
}

// exitStatus ends a command that has said all there is to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func run(args []string) int {
	// A closed pipe must come back as an error, or temporary files would be left.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()

	root := newRoot()
	root.SetArgs(args)
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	command, err := root.ExecuteContextC(ctx)
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return int(status)
	}
	switch {
	case ctx.Err() != nil:
		fmt.Fprintf(os.Stderr, "irconv: stopped (%v); no file was changed\n", context.Cause(ctx))
	case errors.Is(err, syscall.EPIPE):
		return statusDone
	case !started || errors.Is(err, convert.ErrUsage):
		fmt.Fprintf(os.Stderr, "irconv: %s\nRun '%s --help' for usage.\n", printableLines(strings.TrimSpace(err.Error())), command.CommandPath())
		return statusUsage
	default:
		fmt.Fprintf(os.Stderr, "irconv: %s\n", printable(err.Error()))
	}
	return statusFailed
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "irconv",
		Short: "Turn database exports into typed files",
		Long: `irconv turns database dumps and CSV into Avro or Parquet, and back, with no server.
A value comes out as it went in, or you are told.

Exit status: 0 done, 1 failed or different, 2 wrong usage, 3 done with rejected rows.`,
		Example: `  irconv check shop.sql.gz                       list the tables of a dump
  irconv convert shop.sql.gz out/                one Avro file for each
  irconv convert backup.zip out/ --to parquet    or one Parquet file
  irconv convert sales.csv sales.parquet         any CSV, with its types inferred
  irconv head out/orders.avro                    look at the result
  irconv diff shop.sql.gz out/                   prove that nothing changed`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	root.AddCommand(newConvert(), newSchema(), newHead(), newCheck(), newDiff())
	allowFlagsBeforeCommands(root)
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Args = func(_ *cobra.Command, topic []string) error {
			_, _, err := root.Find(topic)
			return err
		}
	}
	return root
}

// allowFlagsBeforeCommands tells the root which flags take no value, so that it does not take the command's
// name for one. The command itself then reads them.
func allowFlagsBeforeCommands(root *cobra.Command) {
	for _, command := range root.Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.NoOptDefVal != "" && root.Flags().Lookup(flag.Name) == nil {
				root.Flags().BoolP(flag.Name, flag.Shorthand, false, "")
				root.Flags().Lookup(flag.Name).Hidden = true
			}
		})
	}
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// arguments checks their number, and says what they are.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || most > 0 && len(args) > most {
			return fmt.Errorf("expected irconv %s, and got %s", command.Use, count(int64(len(args)), "argument"))
		}
		return nil
	}
}

func usagef(message string, args ...any) error { return usageError{fmt.Errorf(message, args...)} }

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == convert.ErrUsage }
