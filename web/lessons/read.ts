// Reads the lessons' Markdown. docs/playground.md describes how one is written.

import { readdirSync, readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { tokens } from "../page/tokens.ts";
import type { Example, Exercise, Lesson } from "./lesson.ts";

const DIRECTORY = new URL(".", import.meta.url);
const EXPECTATION = /^-- expect ?(\w*): (.*)\n?/gm;
const FENCE = /^```sql(.*)\n([\s\S]*?)^```$/gm;
const SETTING = /^<!-- (\w+): (.*) -->$/gm;
const SQLSTATE = /^[0-9][0-9A-Z]{4}\b ?/;
const KINDS: Record<string, Exercise["kind"]> = { "Predict the type": "predict", "Make this pass": "repair" };
/** The expectations that are shown beneath an example, with their captions. */
const CAPTIONS: Record<string, string> = { "": "type", value: "value", error: "error", parameters: "parameters" };

export interface Block extends Example {
  expectations: { kind: string; wanted: string }[];
}

export function lessonFiles(): { name: string; source: string }[] {
  const names = readdirSync(DIRECTORY).filter((name) => name.endsWith(".md"));
  return names.sort().map((name) => ({ name, source: readFileSync(new URL(name, DIRECTORY), "utf8") }));
}

function block(info: string, content: string): Block {
  return {
    dialect: /dialect=(\S+)/.exec(info)?.[1] ?? "postgres",
    sql: content.replace(EXPECTATION, "").trim(),
    expectations: [...content.matchAll(EXPECTATION)].map(([, kind = "", wanted = ""]) => ({ kind, wanted })),
  };
}

export function blocks(markdown: string): Block[] {
  return [...markdown.matchAll(FENCE)].map(([, info = "", content = ""]) => block(info, content));
}

function settings(markdown: string, name: string): string[] {
  return [...markdown.matchAll(SETTING)].filter((match) => match[1] === name).map((match) => match[2] ?? "");
}

const { escapeHtml } = new MarkdownIt().utils;

function coloured(sql: string): string {
  let html = "";
  let position = 0;
  for (const { kind, from, to } of tokens(sql)) {
    html += `${escapeHtml(sql.slice(position, from))}<span class="${kind}">${escapeHtml(sql.slice(from, to))}</span>`;
    position = to;
  }
  return `<pre>${html}${escapeHtml(sql.slice(position))}</pre>`;
}

function outcome({ dialect, expectations }: Block): string {
  const shown = expectations.filter(({ kind }) => kind in CAPTIONS);
  const captioned = (shown.length ? shown : expectations.slice(0, 1)).map(({ kind, wanted }) => {
    const text =
      kind === "error"
        ? wanted.replace(SQLSTATE, "") || wanted
        : wanted.replace(/\b[tf]$/, (letter) => String(letter === "t"));
    const html =
      kind === ""
        ? typeNames(text)
            .map((name) => named(name, dialect))
            .join(", ")
        : `<code>${escapeHtml(text)}</code>`;
    return `<span class="gives-${CAPTIONS[kind] ?? kind}">${CAPTIONS[kind] ?? kind} ${html}</span>`;
  });
  return captioned.join(" ");
}

/** The built-in types that some lesson expects of a system. Where one is named, it links to its page. */
const knownTypes = new Set(
  lessonFiles()
    .flatMap(({ source }) => blocks(source))
    .filter(({ sql }) => !/CREATE (TYPE|DOMAIN)/.test(sql))
    .flatMap(({ dialect, expectations }) =>
      expectations
        .filter(({ kind }) => kind === "")
        .flatMap(({ wanted }) => typeNames(wanted).map((name) => `${dialect} ${bare(name)}`)),
    ),
);

for (const alias of ["varchar", "char", "int", "int4", "int8", "float8", "timestamp", "timestamptz"]) {
  knownTypes.add(`postgres ${alias}`);
}

function typeNames(list: string): string[] {
  return list.split(/, (?![^(]*\))/);
}

function bare(type: string): string {
  return type.replace(/\(.*\)|( NOT)? NULL$/g, "");
}

function named(text: string, dialect: string): string {
  const code = `<code>${escapeHtml(text)}</code>`;
  if (!knownTypes.has(`${dialect} ${bare(text)}`)) return code;
  return `<a class="type" href="#view=types&amp;dialect=${dialect}&amp;type=${encodeURIComponent(bare(text))}">${code}</a>`;
}

function render(markdown: string, dialect: string, figure: (found: Block, number: number) => string): string {
  const renderer = new MarkdownIt({ typographer: true });
  renderer.renderer.rules.code_inline = (list, index) => named(list[index]?.content ?? "", dialect);
  let count = 0;
  renderer.renderer.rules.fence = (list, index) =>
    figure(block(list[index]?.info ?? "", list[index]?.content ?? ""), ++count);
  return renderer.render(markdown.replace(SETTING, ""));
}

const figure = (found: Block, caption = "") =>
  `<figure>${coloured(found.sql)}${caption && `<figcaption>${caption}</figcaption>`}</figure>`;

function exercise(heading: string, task: string, answer: string): Exercise {
  const kind = KINDS[heading];
  const [start] = blocks(task);
  const [solution] = kind === "repair" ? blocks(answer) : [start];
  if (!kind || !start || !solution) throw new Error("it needs an exercise with SQL, and a repair needs a solution");
  const goal = kind === "repair" ? `<p class="goal">Goal: ${outcome(solution)}</p>` : "";
  return {
    kind,
    sql: start.sql,
    dialect: start.dialect,
    html: render(task, start.dialect, (found) => figure(found)) + goal,
    answerHtml: render(answer, start.dialect, (found) => figure(found)),
    goal: solution.expectations.map(({ kind, wanted }) => `-- expect${kind && ` ${kind}`}: ${wanted}`).join("\n"),
    keep: settings(task, "keep").join("\n"),
  };
}

export function readLesson({ name, source }: { name: string; source: string }): Lesson {
  const parts = /^# (.*)\n([\s\S]*)^## (.*)\n([\s\S]*)^### Answer\n([\s\S]*)/m.exec(source);
  const [chapter] = settings(source, "chapter");
  if (!parts || !chapter) throw new Error(`${name} needs a chapter, a title, an exercise and an answer`);
  const [, title = "", body = "", heading = "", task = "", answer = ""] = parts;
  const slug = name.replace(/^\d+-|\.md$/g, "");
  const errors = blocks(source).flatMap(({ expectations }) => expectations.filter(({ kind }) => kind === "error"));
  const run = (number: number) =>
    `<a class="run" href="#lesson=${slug}&amp;example=${number}" aria-label="Run example ${number}">Run</a>`;
  try {
    return {
      slug,
      chapter,
      title,
      html: render(body, blocks(body)[0]?.dialect ?? "", (found, number) =>
        figure(found, `<span>${outcome(found)}</span>${run(number)}`),
      ),
      examples: blocks(body).map(({ sql, dialect }) => ({ sql, dialect })),
      exercise: exercise(heading, task, answer),
      text: source
        .replace(SETTING, "")
        .replace(/-- expect|```sql|[`#]/g, "")
        .replace(/\s+/g, " "),
      errors: errors.map(({ wanted }) => wanted.replace(SQLSTATE, "")).filter(Boolean),
    };
  } catch (cause) {
    throw new Error(`${name}: ${(cause as Error).message}`, { cause });
  }
}
