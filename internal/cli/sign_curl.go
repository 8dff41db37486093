package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"hookdojo/internal/report"
)

// curlCommand returns a command for a POSIX shell that sends the body's exact bytes.
func curlCommand(address string, headers []string, path string, body []byte) string {
	command := ""
	source := "@" + path
	if !curlCanRead(path) {
		command = "printf '" + printfFormat(body) + "' |\n"
		source = "@-"
	}
	lines := []string{command + "curl -sS -i --globoff --path-as-is " + singleQuoted(address)}
	for _, header := range headers {
		lines = append(lines, "-H "+singleQuoted(header))
	}
	return strings.Join(append(lines, "--data-binary "+singleQuoted(source)), " \\\n  ")
}

// curlCanRead reports whether path can be read a second time, and its name shown as it is.
func curlCanRead(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && path != "-" && !strings.HasPrefix(filepath.Clean(path), "/dev/") &&
		report.Clean(path) == path && !strings.Contains(path, "\n")
}

func singleQuoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// printfFormat spells in octal whatever a shell, printf, a terminal or a CI log would act on.
func printfFormat(body []byte) string {
	var format strings.Builder
	for i, b := range body {
		if b < ' ' || b > '~' || strings.IndexByte(`'%\#`, b) >= 0 || i == 0 && b == '-' {
			fmt.Fprintf(&format, `\%03o`, b)
		} else {
			format.WriteByte(b)
		}
	}
	return format.String()
}
