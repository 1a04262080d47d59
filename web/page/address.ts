// The link format, described in docs/playground.md. Every link ever written must keep opening.

const VERSION = 1;
/** Chat programs cut links near 2,000 characters, so longer text is compressed. */
const LONGEST_PLAIN_SQL = 1000;
/** Stops a small link from inflating without bound. */
const LONGEST_INFLATED_SQL = 32 * 1024 * 1024;

export type Range = readonly [from: number, to: number];

export interface Address {
  /** Every parameter, decoded. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly sql: string | undefined;
  readonly selection: Range | undefined;
}

/** A link that cannot be opened. The message is for the person who followed it. */
export class LinkError extends Error {}

const DAMAGED = "This link is damaged, probably cut short when it was copied.";

export async function readAddress(fragment: string): Promise<Address> {
  const parameters = new Map<string, string>();
  for (const pair of fragment.replace(/^#/, "").split("&")) {
    const [name = "", ...value] = pair.split("=");
    parameters.set(name, decode(value.join("=")));
  }
  const version = parameters.get("v");
  if (version !== undefined && version !== String(VERSION)) {
    throw new LinkError(Number(version) > VERSION ? "This link was made by a newer version of whycast." : DAMAGED);
  }
  const packed = parameters.get("z");
  const at = /^(\d+)(?:-(\d+))?$/.exec(parameters.get("at") ?? "");
  return {
    parameters,
    sql: packed === undefined ? parameters.get("sql") : await inflate(packed),
    selection: at ? [Number(at[1]), Number(at[2] ?? at[1])] : undefined,
  };
}

export interface Shared {
  readonly dialect: string;
  readonly sql: string;
  readonly selection?: Range;
  readonly compare?: boolean;
}

export async function writeAddress({ dialect, sql, selection, compare }: Shared): Promise<string> {
  // The text comes last, so that a link cut short loses nothing else.
  let fragment = `#v=${VERSION}&dialect=${encode(dialect)}`;
  if (selection?.[1]) fragment += `&at=${selection[0]}-${selection[1]}`;
  if (compare) fragment += "&compare=1";
  const plain = sql.length <= LONGEST_PLAIN_SQL ? encode(sql) : undefined;
  return plain !== undefined && plain.length <= LONGEST_PLAIN_SQL
    ? `${fragment}&sql=${plain}`
    : `${fragment}&z=${await deflate(sql)}`;
}

/** Also escapes what would end a link in Markdown, chat or an HTML attribute. */
function encode(text: string): string {
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\uFFFD");
  return encodeURIComponent(wellFormed).replace(
    /[!'()*]|\.$/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Hand-written SQL often has a bare `+` or `%`, and both stand for themselves. */
function decode(text: string): string {
  try {
    return text.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw new LinkError(DAMAGED);
  }
}

async function deflate(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function inflate(packed: string): Promise<string> {
  let text = "";
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const reader = new Blob([bytes])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    while (text.length <= LONGEST_INFLATED_SQL) {
      const { done, value } = await reader.read();
      if (done) return text;
      text += value;
    }
    await reader.cancel();
  } catch {
    throw new LinkError(DAMAGED);
  }
  throw new LinkError("This link holds more than 32 MB of text, which is too much to open.");
}
