// What the browser keeps between visits, described in docs/playground.md.
// Storage may be blocked, full, damaged or written by a newer version; none of that stops the page.

const VERSION = 1;

interface Records {
  draft: { dialect: string; sql: string };
  settings: { hints: boolean; theme: string };
  tour: { solved: string[]; edits: Record<string, string> };
}

type Fields = Record<string, unknown>;

const isText = (value: unknown) => typeof value === "string";

const isValid: Record<keyof Records, (fields: Fields) => boolean> = {
  draft: ({ dialect, sql }) => isText(dialect) && isText(sql),
  settings: ({ hints, theme }) => typeof hints === "boolean" && isText(theme),
  tour: ({ solved, edits }) =>
    Array.isArray(solved) && solved.every(isText) && edits instanceof Object && Object.values(edits).every(isText),
};

function read(name: keyof Records): Fields | undefined {
  try {
    return JSON.parse(localStorage.getItem(`whycast.${name}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function load<Name extends keyof Records>(name: Name): Records[Name] | undefined {
  const fields = read(name);
  return fields?.version === VERSION && isValid[name](fields) ? (fields as Records[Name]) : undefined;
}

/** Returns whether the record was stored. A newer version's record is never overwritten. */
export function save<Name extends keyof Records>(name: Name, record: Records[Name]): boolean {
  if (Number(read(name)?.version) > VERSION) return false;
  try {
    localStorage.setItem(`whycast.${name}`, JSON.stringify({ ...record, version: VERSION }));
    return true;
  } catch {
    return false;
  }
}
