package submission

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hookdojo/exercises"
)

// signed is a handler whose last word tells whose it is.
func signed(exercise, word string) string {
	return "package " + exercise + "\nfunc New() {}\n// " + word
}

func (files tree) under(dir string) tree {
	moved := tree{}
	for name, text := range files {
		moved[dir+name] = text
	}
	return moved
}

// summary gives an entry's name, id and lateness, and the last word of its ack and its verify.
func summary(entry Entry) string {
	parts := []string{entry.Name, entry.ID, map[bool]string{true: "late"}[entry.Late]}
	for _, exercise := range []string{"ack", "verify"} {
		var words []string
		if source, err := loadEntry(entry, exercise, false); err == nil {
			for _, text := range source.Files {
				words = append(words, string(text[strings.LastIndex(string(text), " ")+1:]))
			}
		}
		slices.Sort(words)
		parts = append(parts, strings.Join(words, "+"))
	}
	return strings.Join(parts, "|")
}

func TestDownloadsAreReadHoweverTheyAreWrapped(t *testing.T) {
	ack := func(word string) string { return signed("ack", word) }
	workspace := func(word string) string { return tree{"dojo/" + usual: ack(word)}.zip() }
	const attempt = "HW_1_a_quill_attempt_2026-10-0"
	for _, c := range []struct {
		said  string
		files tree
		want  []string
	}{
		{"Canvas download of 5 students, 1 late, 1 with no file", tree{
			"quillada_11_90_handler.go": ack("old"), "quillada_11_105_handler-1.go": ack("new"), "quillada_11_106_handler-2.go": signed("verify", "v"),
			"núñezbo_LATE_12_93_handler.go": ack("bo"), "núñezbo_LATE_12_94_my_types.go": "package ack // types",
			"kimmin_13_95_dojo.zip": workspace("first"), "kimmin_14_96_dojo.zip": workspace("second"), "pineel_15_link.html": "",
		}, []string{"kimmin (13)|13||first|", "kimmin (14)|14||second|", "núñezbo|12|late|bo+types|", "pineel|15|||", "quillada|11||new|v"}},
		{"Canvas download of 2 students", tree{"anon_Xy3Zq_7_dojo.zip": workspace("a"), "LATE_anon_9bQ2r_8_dojo.zip": workspace("b")},
			[]string{"anon_9bQ2r|anon_9bQ2r|late|b|", "anon_Xy3Zq|anon_Xy3Zq||a|"}},
		{"Moodle download of 4 students, 1 with no file", tree{
			"Ada Quill_201_assignsubmission_file/dojo.zip": workspace("ada"), "Ada Quill_201_assignsubmission_onlinetext/onlinetext.html": "",
			"Bo Marsh_202_assignsubmission_file_/ack.zip": tree{"main.go": signed("main", "a")}.zip(), "Bo Marsh_202_assignsubmission_file_/verify.go": signed("main", "v"),
			"Cy Fern_203_assignsubmission_file_handler.go": ack("cy"), "Di Reed_204_assignsubmission_onlinetext_onlinetext.html": "",
		}, []string{"Ada Quill|201||ada|", "Bo Marsh|202||a|v", "Cy Fern|203||cy|", "Di Reed|204|||"}},
		{"Blackboard download of 2 students", tree{
			attempt + "1-10-11-12.txt": "Name: Ada Quill (a_quill)\r\n", attempt + "1-10-11-12_handler.go": ack("old"), attempt + "1-10-11-12_v.go": signed("verify", "old"),
			attempt + "2-09-00-00.txt": "", attempt + "2-09-00-00_my_dojo.zip": workspace("new"),
			"HW_1_bmarsh_poging_2026-10-01-10-11-12_handler.go": ack("bo"),
		}, []string{"Ada Quill|a_quill||new|", "bmarsh|bmarsh||bo|"}},
		{"Gradescope download of 3 students", tree{
			"submission_9/" + usual: ack("team"), "submission_10/" + usual: ack("cy"),
			gradescopeMetadata: "submission_9:\n  :submitters:\n  - {':name': Ada, ':sid': 007}\n  - {':name': Bo, ':sid': '8'}\n  :created_at: 2026-10-01 10:11:12.000000000 Z\n" +
				"submission_10:\n  :submitters:\n  - :name: Cy\n    :sid:\n    :email: cy@example.edu\n",
		}, []string{"Ada|007||team|", "Bo|8||team|", "Cy|cy@example.edu||cy|"}},
		{"a class of 2 students", tree{"ada/" + usual: ack("ada"), "bo.zip": workspace("bo")}, []string{"ada|||ada|", "bo|||bo|"}},
		{"a class of 2 students", tree{"hw_1_2_ada.zip": workspace("ada"), "hw_1_2_bo.zip": workspace("bo")}, []string{"hw_1_2_ada|||ada|", "hw_1_2_bo|||bo|"}},
	} {
		wrapped := c.files.under("Week 1/submissions/")
		wrapped["Week 1/readme.txt"], wrapped["__MACOSX/Week 1/._a.go"] = "", ""
		for form, path := range map[string]string{
			"unpacked":           c.files.write(t),
			"wrapped":            wrapped.write(t),
			"zipped":             filepath.Join(tree{"all.zip": c.files.zip()}.write(t), "all.zip"),
			"wrapped and zipped": tree{"all.zip": wrapped.zip()}.write(t),
			"zipped twice":       filepath.Join(tree{"mail.zip": tree{"a/all.zip": c.files.zip()}.zip()}.write(t), "mail.zip"),
		} {
			listing, err := List([]string{path}, Guess)
			var got []string
			for _, entry := range listing.Entries {
				got = append(got, summary(entry))
			}
			if err != nil || !slices.Equal(got, c.want) || !strings.Contains(fmt.Sprint(listing.Understood), c.said) {
				t.Errorf("%s, %s: got %q, %q, %v\nwant %q", c.said, form, listing.Understood, got, err, c.want)
			}
		}
	}
}

func TestAScreenshotMakesNoDownload(t *testing.T) {
	listing, err := List([]string{tree{"handler.go": signed("ack", "a"), "Screenshot_20260101_101112_Chrome.jpg": ""}.write(t)}, Guess)
	if err != nil || !listing.Alone || len(listing.Entries) != 1 {
		t.Errorf("got %q, %v", listing.Understood, err)
	}
}

func TestADownloadBesideOtherWorkIsStillAClass(t *testing.T) {
	ack := signed("ack", "a")
	download := tree{"ada_1_7_handler.go": ack, "bo_2_8_handler.go": ack}.zip()
	listing, err := List([]string{tree{"section A.zip": download, "section B/cy_3_9_handler.go": ack, "di/handler.go": ack}.write(t)}, Guess)
	var got []string
	for _, entry := range listing.Entries {
		got = append(got, summary(entry))
	}
	if want := []string{"ada|1||a|", "bo|2||a|", "cy|3||a|", "di|||a|"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestNoStudentAndNoUploadIsLostInSilence(t *testing.T) {
	first := tree{"ada_1_10_handler.go": signed("ack", "old"), "bo_2_11_handler.go": signed("ack", "bo")}
	for name, c := range map[string]struct {
		files tree
		want  []string
	}{
		"a loose handler beside": {tree{"all.zip": first.zip(), "handler.go": signed("ack", "mine")}, []string{"ada|1||old|", "bo|2||bo|", "handler|||mine|"}},
		"two downloads":          {tree{"b.zip": first.zip(), "a.zip": tree{"ada_LATE_1_12_handler.go": signed("ack", "new")}.zip()}, []string{"ada|1|late|new|", "bo|2||bo|"}},
		"a record with no folder": {tree{
			"submission_9/" + usual: signed("ack", "ada"),
			gradescopeMetadata:      "submission_9: {':submitters': [{':name': Ada, ':sid': '1'}]}\nsubmission_10: {':submitters': [{':name': Bo, ':sid': '2'}]}\n",
		}, []string{"Ada|1||ada|", "Bo|2|||"}},
	} {
		listing, err := List([]string{c.files.write(t)}, Guess)
		must(t, err)
		var got []string
		for _, entry := range listing.Entries {
			got = append(got, summary(entry))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}

	first["ada_1_20_handler.txt"] = signed("ack", "new")
	listing, err := List([]string{first.write(t)}, Guess)
	must(t, err)
	work, err := new(Shelf).Open(listing.Entries[0])
	must(t, err)
	defer work.Close()
	ack, _ := exercises.Find("ack")
	if _, remark, _ := work.Workspace(ack, false); !strings.Contains(remark, `may be newer work: "handler.txt"`) {
		t.Errorf("the remark is %q", remark)
	}
}

func TestAnUploadNamedLikeAFolderCostsNoWork(t *testing.T) {
	for _, start := range []string{"ada_1_%d_", "Ada_1_assignsubmission_file_", "HW_ada_attempt_2026-10-01-10-11-12_"} {
		for _, odd := range []string{".", "..", "...", " "} {
			files := tree{
				strings.Replace(start, "%d", "7", 1) + "handler.go": signed("ack", "mine"),
				strings.Replace(start, "%d", "8", 1) + odd:          "",
			}
			listing, err := List([]string{tree{"all.zip": files.zip()}.write(t)}, Guess)
			must(t, err)
			if len(listing.Entries) != 1 || !strings.HasSuffix(summary(listing.Entries[0]), "|mine|") {
				t.Errorf("%q after %q: the handler is lost from %+v", odd, start, listing.Entries)
			}
		}
	}
}

func TestDoubtIsSaid(t *testing.T) {
	ack, verify := signed("ack", "a"), signed("verify", "v")
	for want, files := range map[string]tree{
		"is one submission. It could also be a class, since": {"hw/one/a.go": ack, "hw/two/a.go": verify},
		`holds "ada", "bo". If it is, add --class`:           {"go.mod": "", "ada/a.go": ack, "bo/a.go": ack},
		`holds "ada", "cy"`:                                  {"ada/a.go": ack, "cy/report.pdf": ""},
		"If it is one student's work, add --class=false":     {"one/a.go": ack, "two/a.go": verify},
	} {
		listing, err := List([]string{files.write(t)}, Guess)
		if said := strings.Join(listing.Understood, " "); err != nil || !strings.Contains(said, want) {
			t.Errorf("got %q, %v; want %q", said, err, want)
		}
	}
}

func TestCompetingCopiesAreNamed(t *testing.T) {
	ack, _ := exercises.Find("ack")
	starter := strings.ReplaceAll(string(ack.Starter()), "\n", "\r\n")
	for want, files := range map[string]tree{
		`"dojo/exercises/ack" is graded, and not "exercises/ack", an untouched starter.`: {usual: starter, "dojo/" + usual: handler},
		`"exercises/ack" is graded, and not "old/exercises/ack".`:                        {usual: handler, "old/" + usual: signed("ack", "old")},
		`"exercises/ack" is graded, and not "backup.zip/exercises/ack".`:                 {usual: handler, "backup.zip": tree{usual: signed("ack", "old")}.zip()},
		`Several copies could be ack: "handler (1).go", "handler.go"`:                    {"handler.go": handler, "handler (1).go": signed("ack", "new")},
		`may be newer work. "final.zip" is not a zip`:                                    {"handler.go": handler, "final.zip": "PK"},
		"": {usual: handler, "copy/" + usual: handler},
	} {
		work, err := new(Shelf).Open(Entry{Path: files.write(t)})
		must(t, err)
		_, said, err := work.Workspace(ack, true)
		work.Close()
		if err != nil {
			said = err.Error()
		}
		if !strings.Contains(said, want) || want == "" && said != "" {
			t.Errorf("got %q, want %q", said, want)
		}
	}
}

func FuzzNamesInADownload(f *testing.F) {
	f.Add("a_LATE_1_2_b.go", "a_1_link.html")
	f.Add("A_1_assignsubmission_file_/x.go", "w_u_attempt_2026-10-01-10-11-12_..")
	f.Add(gradescopeMetadata, "submission_1/a.go")
	f.Add("a_1_2_.", "b_3_4_x/../")
	f.Fuzz(func(t *testing.T, first, second string) {
		listing, _ := List([]string{tree{"all.zip": tree{first: handler, second: handler}.zip()}.write(t)}, Guess)
		seen := map[string]bool{}
		for _, entry := range listing.Entries {
			if summary(entry); seen[entry.Name] {
				t.Fatalf("two rows are called %q", entry.Name)
			}
			seen[entry.Name] = true
		}
	})
}

// No text about the students costs one of them their row.
func FuzzWhatADownloadSaysOfItsStudents(f *testing.F) {
	f.Add("submission_1:\n  :submitters:\n  - {':name': Ada, ':sid': 007}\n  :created_at: 2026-10-01 10:11:12.000000000 Z\n")
	f.Add("Name: Ada Quill (ada)\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		const ada, bo = "w_ada_attempt_2026-10-01-10-11-12", "w_bo_attempt_2026-10-01-10-11-12"
		for _, download := range []tree{
			{gradescopeMetadata: text, "submission_1/" + usual: signed("ack", "a"), "submission_2/" + usual: signed("ack", "b")},
			{ada + ".txt": text, ada + "_a.go": signed("ack", "a"), bo + ".txt": text, bo + "_b.go": signed("ack", "b")},
		} {
			listing, err := List([]string{tree{"all.zip": download.zip()}.write(t)}, Guess)
			var rows []string
			for _, entry := range listing.Entries {
				rows = append(rows, summary(entry))
			}
			if all := strings.Join(rows, "\n") + "\n"; err == nil && (!strings.Contains(all, "|a|\n") || !strings.Contains(all, "|b|\n")) {
				t.Fatalf("some work has no row: %q", rows)
			}
		}
	})
}
