package given

import "strings"

// HeaderFields reads a header such as "t=123,v1=abc".
func HeaderFields(header string) map[string]string {
	fields := map[string]string{}
	for part := range strings.SplitSeq(header, ",") {
		name, value, _ := strings.Cut(part, "=")
		fields[name] = value
	}
	return fields
}
