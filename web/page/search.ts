// Finds lessons by their words, or by an error message pasted from a real database.

import type { Lesson } from "../lessons/lesson.ts";

export interface Hit {
  slug: string;
  /** The lesson's error message that resembles the query, if one does. */
  error: string;
}

/** The share of word pairs that two messages must have in common. Their names and types usually differ. */
const RESEMBLANCE = 0.4;

const words = (text: string) => text.toLowerCase().match(/[\p{L}\d_$]+/gu) ?? [];

function pairs(text: string): Set<string> {
  // What is quoted or bracketed in a message is particular to one query.
  const list = words(text.replace(/"[^"]*"|\(.*\)/g, " ").replace(/^\s*error:?/i, ""));
  return new Set(list.slice(1).map((word, index) => `${list[index]} ${word}`));
}

function resemblance(query: string, message: string): number {
  if (message.toLowerCase().includes(query.trim().toLowerCase())) return 1;
  const [asked, known] = [pairs(query), pairs(message)];
  return [...known].filter((pair) => asked.has(pair)).length / Math.max(known.size, 2);
}

export function search(lessons: Lesson[], query: string): Hit[] {
  const wanted = words(query);
  const scored = lessons.map(({ slug, title, text, errors }) => {
    const [nearest] = errors
      .map((error) => ({ error, score: resemblance(query, error) }))
      .filter(({ score }) => score >= RESEMBLANCE)
      .sort((one, other) => other.score - one.score);
    const mentions = (where: string) =>
      Number(wanted.length > 0 && wanted.every((word) => where.toLowerCase().includes(word)));
    return { slug, error: nearest?.error ?? "", score: (nearest?.score ?? 0) + mentions(title) + mentions(text) / 4 };
  });
  return scored.filter(({ score }) => score > 0).sort((one, other) => other.score - one.score);
}
