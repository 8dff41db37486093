package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"hookdojo/internal/base/files"
	"hookdojo/internal/report"
)

// classOutput is where and how a report is written.
type classOutput struct {
	format, out string
}

func (o *classOutput) addFlags(flags *pflag.FlagSet, formats []string) {
	flags.StringVar(&o.format, "format", formats[0], "write the report as `F`: "+strings.Join(formats, ", "))
	flags.StringVar(&o.out, "out", "", "write the report to `FILE`, not to standard output")
}

// prepare finds out now whether the report can be written.
func (o *classOutput) prepare(formats []string) (err error) {
	if o.format, err = pick("format", o.format, formats, strings.ToLower); err != nil {
		return err
	}
	if o.out == "-" {
		o.out = ""
	}
	if o.out == "" || isDevice(o.out) {
		return nil
	}
	if existing, err := os.OpenFile(o.out, os.O_WRONLY, 0); err == nil {
		existing.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return o.cannotWrite(err)
	}
	draft, err := o.draft()
	if err != nil {
		return o.cannotWrite(err)
	}
	draft.Discard()
	return nil
}

// refuseToReplace keeps the report from taking the place of a file that it is made from.
func (o *classOutput) refuseToReplace(inputs []string) error {
	out, _ := os.Stat(o.out)
	for _, input := range inputs {
		if in, err := os.Stat(input); err == nil && out != nil && os.SameFile(in, out) {
			return fmt.Errorf("--out would replace %s, which is being read. Choose another name", input)
		}
	}
	return nil
}

func (o *classOutput) write(stdout stream, class report.Class) error {
	if o.out == "" && o.format == "text" {
		return stdout.text().WriteClass(stdout, class)
	}
	return o.writeWith(stdout, func(w io.Writer) error { return report.WriteClass(w, o.format, class) })
}

func (o *classOutput) writeWith(stdout stream, write func(io.Writer) error) error {
	switch {
	case o.out == "":
		return write(stdout.file)
	case isDevice(o.out):
		device, err := os.OpenFile(o.out, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return o.cannotWrite(err)
		}
		return o.cannotWrite(cmp.Or(write(device), device.Close()))
	}
	draft, err := o.draft()
	if err != nil {
		return o.cannotWrite(err)
	}
	defer draft.Discard()
	buffered := bufio.NewWriter(draft)
	if err := cmp.Or(write(buffered), buffered.Flush()); err != nil {
		return o.cannotWrite(err)
	}
	return o.cannotWrite(draft.Commit())
}

// draft makes a file beside the report, with the permissions that the report has or would get.
func (o *classOutput) draft() (*files.Draft, error) {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(o.out); err == nil {
		mode = info.Mode().Perm()
	}
	return files.NewDraft(o.out, mode)
}

func (o *classOutput) cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w. Give --out a file in a folder that exists and that you can write to", o.out, files.Cause(err))
}

// isDevice is true of /dev/stdout, a pipe and the like, which must be written to and never replaced.
func isDevice(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || name == "/dev/stdout" || name == "/dev/stderr" || strings.HasPrefix(name, "/dev/fd/"))
}
