package workspace

import (
	"strconv"
	"strings"
	"sync"
	"testing"
)

func passAck(p *Progress) { p.SetDone("ack", true) }

func TestConcurrentUpdatesAreAllKept(t *testing.T) {
	w := fresh(t)
	var group sync.WaitGroup
	for i := range 10 {
		group.Go(func() {
			if _, err := w.Update(func(p *Progress) { p.ReadLesson(strconv.Itoa(i)) }); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if got, err := w.Progress(); err != nil || len(got.Lessons) != 10 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDamagedProgressIsKeptAside(t *testing.T) {
	w := fresh(t)
	for i, damaged := range []string{"", "<<<<<<< HEAD", "null", `{"version":1,"exercises":[]}`, strings.Repeat(" ", 2<<20)} {
		write(t, w, progressFile, damaged)
		aside := ".damaged-" + strconv.Itoa(i+1)
		if _, err := w.Progress(); err == nil || !strings.Contains(err.Error(), aside) {
			t.Errorf("%.20q: warning %v", damaged, err)
		}
		wantFile(t, w, progressFile+aside, damaged)
		_, err := w.Update(passAck)
		must(t, err)
	}
}

func TestNewerProgressIsNeverChanged(t *testing.T) {
	w := fresh(t)
	const newer = `{"exercises":["another shape"],"version":2}`
	write(t, w, progressFile, newer)
	if got, err := w.Update(passAck); err == nil || !strings.Contains(err.Error(), "newer") || !got.Exercises["ack"].Done {
		t.Errorf("got %+v, %v", got, err)
	}
	wantFile(t, w, progressFile, newer)
}

func TestUnwritableProgressIsOnlyAWarning(t *testing.T) {
	w := fresh(t)
	write(t, w, stateDir, "a file in the way")
	if got, err := w.Update(passAck); err == nil || !got.Exercises["ack"].Done {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestProgressSavedByNotepadIsRead(t *testing.T) {
	w := fresh(t)
	write(t, w, progressFile, "\ufeff{\"version\":1,\r\n\"exercises\":{\"ack\":{\"done\":true,\"hints\":-4}}}")
	if got, err := w.Progress(); err != nil || !got.Exercises["ack"].Done || got.HintsShown("ack", 3) != 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestQuizKeepsItsBestRound(t *testing.T) {
	var p Progress
	for _, round := range []struct {
		right, best int
		passed      bool
	}{{8, 8, false}, {9, 9, true}, {2, 9, true}} {
		p.Answer("replay", "q1", true)
		p.FinishQuiz("replay", round.right, 11)
		if got := p.Quizzes["replay"]; got.Best != round.best || got.Passed() != round.passed || got.Round != nil {
			t.Errorf("after %d of 11: %+v", round.right, got)
		}
	}
}

func FuzzDecodeProgress(f *testing.F) {
	f.Add([]byte(`{"version":1,"quizzes":{"a":{"round":{"q":true}}}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if progress, err := decode(data); err == nil {
			if _, err := decode(encode(progress)); err != nil {
				t.Fatalf("%q does not survive saving: %v", data, err)
			}
		}
	})
}
