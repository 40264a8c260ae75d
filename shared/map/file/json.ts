import { printParseErrorCode, visit } from "jsonc-parser";
import { quote } from "../../text/quote.ts";
import { errorAt, MAX_ELEMENTS, MAX_NESTING, type ParsedFile, type Path } from "./parsed-file.ts";

export const MAX_KEYS = 2_000_000;
/** Shorter lists are not worth setting aside. */
const MIN_CUT_LENGTH = 256;
const LENIENT = { allowTrailingComma: true };

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  CommaExpected: "a comma is missing before this",
  ColonExpected: "a colon is missing before this",
  ValueExpected: "a value is missing here",
  PropertyNameExpected: "a key in double quotes is missing here",
  CloseBraceExpected: 'a closing "}" is missing here',
  CloseBracketExpected: 'a closing "]" is missing here',
  EndOfFileExpected: "the map has already ended: remove this, or an extra bracket before it",
  UnexpectedEndOfString: "this text has no closing quote",
  UnexpectedEndOfComment: 'this comment has no closing "*/"',
  InvalidEscapeCharacter: "a backslash in text must be written twice",
  InvalidCharacter: "this text holds a tab or another control character: remove it",
};

function explainStray(word: string): string {
  const found = `${quote(word, 20)} is not JSON`;
  if (word.startsWith("```")) return `${found}: remove the lines of backticks round the map`;
  if (/^(?:nan|inf|infinity)$/i.test(word)) return `${found}: give a finite number`;
  if (/^(?:True|False|TRUE|FALSE)$/.test(word)) return `${found}: write it in lower case`;
  return `${found}: put keys and text in straight double quotes, and start comments with //`;
}

/**
 * JSON with its lists of tiles emptied. The lenient parser takes many times as long over a number as `JSON.parse`.
 * Whatever is not plainly such a list stays where it is, for the lenient parser to read or to explain.
 */
class Skeleton {
  readonly text: string;
  /** By the offset here of each list's opening bracket. */
  readonly lists = new Map<number, { items: number[]; cutLength: number }>();

  constructor(whole: string) {
    const opening = /"data"\s*:\s*\[/g;
    const stranger = /[^\d,\s-]/g;
    let [text, kept] = ["", 0];
    while (this.lists.size < MAX_ELEMENTS && opening.test(whole)) {
      const start = opening.lastIndex;
      stranger.lastIndex = start;
      const end = stranger.exec(whole)?.index ?? start;
      if (whole[end] !== "]" || end - start < MIN_CUT_LENGTH) continue;
      try {
        const items = JSON.parse(whole.slice(start - 1, end + 1));
        text += whole.slice(kept, start);
        this.lists.set(text.length - 1, { items, cutLength: end - start });
        kept = end;
      } catch {
        // A trailing comma, or a mistake.
      }
    }
    this.text = text + whole.slice(kept);
  }

  wholeOffset(offset: number): number {
    let shift = 0;
    for (const [bracket, { cutLength }] of this.lists) if (bracket < offset) shift += cutLength;
    return offset + shift;
  }
}

function offsetOf(text: string, path: Path): number {
  const here: (string | number)[] = [];
  let deepest = -1;
  let found = 0;
  const onValue = (offset: number): void => {
    const last = here.length - 1;
    if (typeof here[last] === "number") here[last]++;
    if (here.length > deepest && here.every((key, depth) => key === path[depth])) [deepest, found] = [last + 1, offset];
  };
  const enter = (firstKey: string | number) => (offset: number) => {
    onValue(offset);
    here.push(firstKey);
  };
  visit(
    text,
    {
      onObjectBegin: enter(""),
      onArrayBegin: enter(-1),
      onObjectProperty: (key) => void here.splice(-1, 1, key),
      onLiteralValue: (_value, offset) => onValue(offset),
      onObjectEnd: () => void here.pop(),
      onArrayEnd: () => void here.pop(),
    },
    LENIENT,
  );
  return found;
}

/** Reads JSON as people write it, with comments and trailing commas. */
export function parseJson(source: string): ParsedFile {
  const whole = source.replace(/^\uFEFF/, "");
  if (whole.trim() === "") throw new Error("the file is empty: save the map again");
  const skeleton = new Skeleton(whole);
  const { text } = skeleton;
  const mistake = (offset: number, message: string): Error => errorAt(whole, skeleton.wholeOffset(offset), message);
  const roots: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [roots];
  let key = "";
  let elements = 0;
  let keys = 0;
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const enter = (container: (typeof open)[number], offset: number): void => {
    if (open.length > MAX_NESTING) throw mistake(offset, `nested over ${MAX_NESTING} deep: flatten it`);
    if (++elements > MAX_ELEMENTS) throw mistake(offset, `over ${MAX_ELEMENTS} objects and lists: use fewer`);
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      // With no prototype, "__proto__" is a key like any other.
      onObjectBegin: (offset) => enter(Object.create(null), offset),
      onArrayBegin: (offset) => enter(skeleton.lists.get(offset)?.items ?? [], offset),
      onObjectProperty: (name, offset) => {
        if (name in open[open.length - 1]) throw mistake(offset, `${quote(name)} is given twice: remove one`);
        if (++keys > MAX_KEYS) throw mistake(offset, `over ${MAX_KEYS} keys: use fewer objects`);
        key = name;
      },
      onLiteralValue: add,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onError: (code, offset, length) => {
        throw mistake(offset, ADVICE[printParseErrorCode(code)] ?? explainStray(text.slice(offset, offset + length)));
      },
    },
    LENIENT,
  );
  return { text: whole, root: roots[0], offsetOf: (path) => skeleton.wholeOffset(offsetOf(text, path)) };
}
