// The shape of lessons.json. The views read it in web/src/page/tour.rs.

export interface Example {
  /** Without its `-- expect` comments. */
  sql: string;
  dialect: string;
}

export interface Exercise extends Example {
  kind: "predict" | "repair";
  /** The task. */
  html: string;
  answerHtml: string;
  /** The `-- expect` comments that a repair must meet. */
  goal: string;
  /** Lines that a repair must still contain, so that the task cannot simply be deleted. */
  keep: string;
}

export interface Lesson {
  /** Part of the lesson's link, so it must never change. */
  slug: string;
  chapter: string;
  title: string;
  html: string;
  examples: Example[];
  exercise: Exercise;
  /** For search: the prose, and the error messages that the lesson shows. */
  text: string;
  errors: string[];
}
