package classroom

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hookdojo/checker"
	"hookdojo/internal/classroom/submission"
	"hookdojo/internal/report"
)

// partOf is the report of one shard of a class.
func partOf(names []string, index, count int) Part {
	var entries []submission.Entry
	for _, name := range slices.SortedFunc(slices.Values(names), submission.CompareNames) {
		entries = append(entries, submission.Entry{Name: name})
	}
	class := report.Class{Seed: 1, Exercises: []report.Weighted{{Name: "ack", Weight: 1}}, Shard: report.Shard{Index: index, Count: count}}
	for _, entry := range Deal(entries, class.Shard) {
		class.Submissions = append(class.Submissions, report.Submission{Name: entry.Name, Report: checker.NewReport(1, checker.Result{Name: "ack"})})
	}
	return Part{File: fmt.Sprint("part", index), Class: class}
}

func TestShardsMergeToTheWholeClass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfDistinct(rapid.StringMatching(`[abAB]{1,3}`), rapid.ID).Draw(t, "names")
		count := rapid.IntRange(1, 6).Draw(t, "count")
		var parts []Part
		for i := range count {
			parts = append(parts, partOf(names, i+1, count))
		}
		want := partOf(names, 1, 1).Class
		want.Shard = report.Shard{}
		if got, err := Merge(rapid.Permutation(parts).Draw(t, "order")); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestMergeKeepsWarningsThatOnlySomeHave(t *testing.T) {
	names := []string{"a", "b"}
	parts := []Part{partOf(names, 1, 2), partOf(names, 2, 2)}
	parts[1].Class.Submissions[0].Report.Exercises[0].Checks = []checker.Outcome{{ID: "amount/large", Status: checker.Warning}}
	if got, err := Merge(parts); err != nil || len(got.Submissions[1].Report.Exercises[0].Checks) != 1 {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestMergeRefuses(t *testing.T) {
	names := []string{"a", "b", "c", "d", "e"}
	for want, spoil := range map[string]func(*report.Class){
		"has seed 2":            func(c *report.Class) { c.Seed = 2 },
		"exercises or weights":  func(c *report.Class) { c.Exercises[0].Weight = 2 },
		"is one of 3":           func(c *report.Class) { c.Shard.Count = 3 },
		"both shard 1/2":        func(c *report.Class) { c.Shard.Index = 1 },
		"there is no shard 7/2": func(c *report.Class) { c.Shard.Index = 7 },
		`both grade "a"`:        func(c *report.Class) { c.Submissions[0].Name = "a" },
		"different lists":       func(c *report.Class) { *c = partOf(names[:3], 2, 2).Class },
		"one result for each":   func(c *report.Class) { c.Submissions[0].Report.Exercises = nil },
		"different checks":      func(c *report.Class) { c.Submissions[0].Report.Exercises[0].Checks = []checker.Outcome{{ID: "new"}} },
	} {
		parts := []Part{partOf(names, 1, 2), partOf(names, 2, 2)}
		spoil(&parts[1].Class)
		if _, err := Merge(parts); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := Merge([]Part{partOf(names, 2, 3)}); !strings.Contains(fmt.Sprint(err), "no report of shard 1/3, 3/3") {
		t.Errorf("got %v, want the missing shards", err)
	}
}
