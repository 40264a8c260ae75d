import { printParseErrorCode, visit } from "jsonc-parser";
import { errorAt, MAX_ELEMENTS, MAX_NESTING, type ParsedFile, type Path, quote } from "./field.ts";

const MAX_KEYS = 2_000_000;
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
  const text = source.replace(/^\uFEFF/, "");
  if (text.trim() === "") throw new Error("the file is empty: save the map again");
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
    if (open.length > MAX_NESTING) throw errorAt(text, offset, `nested over ${MAX_NESTING} deep: flatten it`);
    if (++elements > MAX_ELEMENTS) throw errorAt(text, offset, `over ${MAX_ELEMENTS} objects and lists: use fewer`);
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      // With no prototype, "__proto__" is a key like any other.
      onObjectBegin: (offset) => enter(Object.create(null), offset),
      onArrayBegin: (offset) => enter([], offset),
      onObjectProperty: (name, offset) => {
        if (name in open[open.length - 1]) throw errorAt(text, offset, `${quote(name)} is given twice: remove one`);
        if (++keys > MAX_KEYS) throw errorAt(text, offset, `over ${MAX_KEYS} keys: use fewer objects`);
        key = name;
      },
      onLiteralValue: add,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onError: (code, offset, length) => {
        const found = quote(text.slice(offset, offset + length), 20);
        const advice = ADVICE[printParseErrorCode(code)];
        const fallback = `${found} is not JSON: put keys and text in straight double quotes, and start comments with //`;
        throw errorAt(text, offset, advice ?? fallback);
      },
    },
    LENIENT,
  );
  return { text, root: roots[0], offsetOf: (path) => offsetOf(text, path) };
}
