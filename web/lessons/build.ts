// Writes lessons.json into the directory given, so that the page needs no Markdown parser.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { lessonFiles, readLesson } from "./read.ts";

writeFileSync(join(process.argv[2] ?? "dist", "lessons.json"), JSON.stringify(lessonFiles().map(readLesson)));
