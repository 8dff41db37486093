#!/usr/bin/env python3
"""Grades the student's checkout, the current folder, for Classroom 50.

Writes result.json and release-body.md. Exits with 0 whatever the verdict, and
with 1 if the grader itself failed.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent

# The packed binary begins in this bundle, unless hookdojo.sh downloads it. Any rest
# is in the student's repository, and is run only if it is what the teacher put there.
FIRST_PIECE = HERE / "hookdojo.0"
OTHER_PIECES = Path(".github/hookdojo-rest")
DOWNLOADS = <% if .BinaryURL %>True<% else %>False<% end %>
BINARY_SIZE = <% .Size %>
BINARY_SHA256 = "<% .Checksum %>"

# Only for the rows of a result that could not be graded.
WEIGHTS = {
<%- range .Exercises %>
    "<% .Name %>": <% number .Weight %>,
<%- end %>
}


def publish(name, text):
    """Replaces whatever the student committed under that name, even a link."""
    path = Path(name)
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)
    path.write_text(text, encoding="utf-8")


def publish_trouble(why):
    env = os.environ
    publish("result.json", json.dumps({
        "schema": "classroom50/result/v1",
        "classroom": env.get("CLASSROOM", ""),
        "assignment": env.get("ASSIGNMENT", ""),
        "submission": env.get("SUBMISSION_TAG", ""),
        "commit": env.get("COMMIT_URL", ""),
        "release": env.get("RELEASE_URL", ""),
        "review": env.get("REVIEW_URL") or env.get("COMMIT_URL", ""),
        "datetime": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
        "score": 0,
        "max-score": sum(WEIGHTS.values()),
        "tests": [
            {"test-name": name + ": not graded", "passed": False, "score": 0, "max-score": weight}
            for name, weight in WEIGHTS.items()
        ],
    }, indent=2))
    publish("release-body.md", f"## hookdojo: not graded\n\n{why}\n")


def genuine_binary():
    data = FIRST_PIECE.read_bytes()
    number = 1
    while len(data) < BINARY_SIZE and (piece := OTHER_PIECES / f"hookdojo.{number}").is_file():
        with piece.open("rb") as file:
            data += file.read(BINARY_SIZE)
        number += 1
    return data if hashlib.sha256(data).hexdigest() == BINARY_SHA256 else None


def grade(binary, scratch):
    (scratch / "hookdojo.gz").write_bytes(binary)
    env = {"HOOKDOJO_STATE": str(scratch / "state"), **os.environ, "HOOKDOJO_GZ": str(scratch / "hookdojo.gz")}

    def hookdojo(*args):
        done = subprocess.run(["bash", HERE / "hookdojo.sh", *args], env=env, stdout=subprocess.PIPE, encoding="utf-8")
        if done.returncode not in (0, 1):
            sys.exit(f"autograder.py: the grader ended with status {done.returncode}")
        return done.stdout

    report = scratch / "report.json"
    hookdojo("grade", ".", "--class=false", <% if .Level %>"--id", os.environ.get("USERNAME", ""), <% end %>"--assignment", HERE / "assignment.yaml", "--format", "json", "--out", report)
    result, body = (hookdojo("merge", report, "--format", name) for name in ("classroom50", "markdown"))
    publish("result.json", result)
    publish("release-body.md", body)


def main():
    # This result stands if the grader fails or is killed.
    publish_trouble("The grader did not finish, so this 0 is no verdict on your work. Submit again, and tell your teacher if it recurs.")
    binary = b"" if DOWNLOADS else genuine_binary()
    if binary is None:
        publish_trouble(f"A file in `{OTHER_PIECES}` is missing or has changed. Restore that folder from the assignment's template, and submit again.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        grade(binary, Path(scratch))


if __name__ == "__main__":
    main()
