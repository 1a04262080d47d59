// Every claim in a lesson is an `-- expect` comment, which the command line checks as it would anyone's Markdown.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { blocks, lessonFiles, readLesson } from "../../lessons/read.ts";
import { ROOT } from "../harness.ts";

test("every lesson has a live example and a link of its own, and every block of SQL expects something", () => {
  const lessons = lessonFiles().map(readLesson);
  assert.ok(lessons.length >= 24);
  assert.equal(new Set(lessons.map(({ slug }) => slug)).size, lessons.length);
  assert.deepEqual(
    lessons.filter(({ examples }) => examples.length === 0),
    [],
  );
  assert.deepEqual(
    lessonFiles().flatMap(({ source }) => blocks(source).filter(({ expectations }) => !expectations.length)),
    [],
  );
});

test("every expectation holds", () => {
  const paths = lessonFiles().map(({ name }) => `web/lessons/${name}`);
  const run = spawnSync("cargo", ["run", "--quiet", "-p", "whycast", "--", ...paths], { cwd: ROOT, encoding: "utf8" });
  assert.equal(run.status, 0, run.stdout + run.stderr);
  const claims = lessonFiles().flatMap(({ source }) => blocks(source).flatMap(({ expectations }) => expectations));
  const checked = [...run.stdout.matchAll(/(\d+) expectations hold/g)].reduce(
    (sum, [, count]) => sum + Number(count),
    0,
  );
  assert.equal(checked, claims.length);
});
