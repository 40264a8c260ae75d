import { XMLParser, XMLValidator } from "fast-xml-parser";
import { errorAt, MAX_ELEMENTS, MAX_NESTING } from "../shared/map/file/parsed-file.ts";
import { LIMITS, MEGABYTE } from "./limits.ts";

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** For an element named `raw`: all that lies between its tags, unparsed. */
  text: string;
  /** For `offsetOf`. */
  place: number;
}

// biome-ignore lint/suspicious/noExplicitAny: the parser's nodes are keyed by tag name, and have no type.
type ParsedNode = Record<string | symbol, any>;

const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const NAMED: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Only XML's own entities, each of which is shorter once it is expanded. */
function expandEntities(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (whole, name, digits) => {
    if (name) return NAMED[name];
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export function readAttributes(tag: string): Record<string, string> {
  return Object.fromEntries(
    Array.from(tag.matchAll(/\s(\w+)\s*=\s*["']([^"']*)["']/g), ([, key, value]) => [key, value]),
  );
}

/**
 * XML with its bulk data set aside. The parser builds text a character at a time, which is too slow and too large
 * for megabytes of tiles, so it is given each `raw` element with only a number in it.
 */
class Skeleton {
  readonly text: string;
  readonly contents: string[] = [];
  /** After each cut: the offset here, and how much further on that is in the whole text. */
  readonly #cuts: [offset: number, shift: number][] = [];

  constructor(whole: string, raw: string) {
    const parts: string[] = [];
    const opening = new RegExp(`<!--|<${raw}(?:\\s[^<>]*)?(?<!/)>`, "g");
    let [kept, length] = [0, 0];
    for (let found = opening.exec(whole); found && parts.length <= MAX_ELEMENTS; found = opening.exec(whole)) {
      const start = opening.lastIndex;
      const end = whole.indexOf(found[0] === "<!--" ? "-->" : `</${raw}`, start);
      if (end < 0) break;
      opening.lastIndex = end;
      if (found[0] === "<!--") continue;
      const part = whole.slice(kept, start) + (this.contents.push(whole.slice(start, end)) - 1);
      parts.push(part);
      [kept, length] = [end, length + part.length];
      this.#cuts.push([length, end - length]);
    }
    this.text = parts.join("") + whole.slice(kept);
  }

  wholeOffset(offset: number): number {
    return offset + (this.#cuts.findLast(([start]) => start <= offset)?.[1] ?? 0);
  }
}

function toElements(nodes: ParsedNode[], raw: string, contents: string[]): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ":@");
    if (name === undefined || name === "#text") return [];
    const attributes: Record<string, string> = node[":@"] ?? {};
    for (const key in attributes) if (attributes[key].includes("&")) attributes[key] = expandEntities(attributes[key]);
    const text = node[name].map((child: ParsedNode) => child["#text"] ?? "").join("");
    return {
      name,
      attributes,
      children: toElements(node[name], raw, contents),
      text: name === raw ? (contents[text] ?? "") : expandEntities(text),
      place: node[METADATA]?.startIndex ?? 0,
    };
  });
}

/** One quick pass, before anything is built. */
function checkSize(markup: string): void {
  if (markup.length > LIMITS.markupBytes) {
    throw new RangeError(`over ${LIMITS.markupBytes / MEGABYTE} MB of XML besides tile data: use fewer objects`);
  }
  let elements = 0;
  for (let at = 0, next = 0; next >= 0; at = next) {
    next = markup.indexOf("<", at + 1);
    if ((next < 0 ? markup.length : next) - at > MEGABYTE)
      throw new RangeError("an XML tag or text is over 1 MB: shorten it");
    if (markup[at + 1] !== "/" && ++elements > MAX_ELEMENTS)
      throw new RangeError(`over ${MAX_ELEMENTS} XML elements: use fewer`);
  }
}

function brokenXml(reason: string): string {
  const shown = reason
    .slice(0, 160)
    .replace(/\p{C}/gu, "?")
    .replace(/ \(opened in.*?\)|\.$/g, "");
  return `broken XML (${shown}): mend it, or save it again from Tiled`;
}

function checkWellFormed(whole: string, skeleton: Skeleton): void {
  const verdict = XMLValidator.validate(skeleton.text);
  if (verdict === true) return;
  const { line, col = 1, msg } = verdict.err;
  // The validator lists unclosed tags in place of a position.
  if (/^(?:Invalid '\[|Unclosed tag)/.test(msg) || whole.lastIndexOf("<") > whole.lastIndexOf(">")) {
    throw errorAt(whole, whole.trimEnd().length, "the file ends before its tags are closed: save it again from Tiled");
  }
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = skeleton.text.indexOf("\n", lineStart) + 1;
  throw errorAt(whole, skeleton.wholeOffset(lineStart + col - 1), brokenXml(msg));
}

export interface XmlFile {
  root: XmlElement;
  text: string;
  offsetOf(element: XmlElement): number;
}

/** Elements named `raw` are left unparsed. Nothing is ever fetched, a DTD included. */
export function parseXml(source: string, raw: string): XmlFile {
  // The declaration has done its work, and may not follow a blank line. Lines keep their numbers without it.
  const text = source.replace(/\r\n?/g, "\n").replace(/^(\s*)<\?xml\s[^>\n]*>/, "$1");
  const entity = text.indexOf("<!ENTITY");
  if (entity >= 0) throw errorAt(text, entity, "XML entities are not read: write the value out and remove <!ENTITY>");
  const skeleton = new Skeleton(text, raw);
  checkSize(skeleton.text);
  checkWellFormed(text, skeleton);
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    processEntities: false,
    ignorePiTags: true,
    captureMetaData: true,
    jPath: false,
    maxNestedTags: MAX_NESTING,
  });
  try {
    const [root] = toElements(parser.parse(skeleton.text), raw, skeleton.contents);
    if (!root) throw new Error("no element");
    return { root, text, offsetOf: ({ place }) => skeleton.wholeOffset(place) };
  } catch (error) {
    const { message } = error as Error;
    throw new Error(/nested/i.test(message) ? `nested over ${MAX_NESTING} deep: flatten it` : brokenXml(message));
  }
}
