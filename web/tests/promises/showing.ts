// How the promises' tests read the playground. When the page is redrawn this file changes, and they do not.

import { eventually, type Visitor } from "../page/visitor.ts";

export const showsSystem = ({ page }: Visitor, dialect: string) =>
  eventually(() => page.getByRole("combobox", { name: "System" }).inputValue(), dialect);

export const showsSelected = (visitor: Visitor, text: string) => visitor.sees(".mark-selected", [text]);

export const showsComparison = ({ page }: Visitor, shown: boolean) =>
  eventually(() => page.locator(".comparison").isVisible(), shown);

export const showsTheme = ({ page }: Visitor, theme: string) =>
  eventually(() => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), theme);

export const showsHints = ({ page }: Visitor, shown: boolean) =>
  eventually(() => page.getByRole("switch", { name: "Show hidden casts" }).isChecked(), shown);

export const showsLesson = (visitor: Visitor) => visitor.sees(".lesson h2", /\w/);

/** In the list of lessons. */
export const showsSolved = ({ page }: Visitor, slugs: string[]) =>
  eventually(
    () =>
      page
        .locator("a:has(.solved)")
        .evaluateAll((links: HTMLAnchorElement[]) => links.map(({ hash }) => hash.replace("#lesson=", "")).sort()),
    slugs.toSorted(),
  );

/** Where each view says what it holds. */
export const VIEWS = {
  lessons: ".chapter li",
  castRows: ".matrix tbody th",
  types: ".explorer a",
  typeName: ".type-page h2",
  routines: ".routines .signature",
};

export const switchTheme = ({ page }: Visitor) => page.locator("#theme").click();
