import { XMLParser, XMLValidator } from "fast-xml-parser";
import { errorAt, MAX_ELEMENTS, MAX_NESTING } from "../../shared/map/file-field.ts";

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** For an element named `raw`: all that lies between its tags, unparsed. */
  text: string;
  offset: number;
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

function toElements(nodes: ParsedNode[]): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ":@");
    if (name === undefined || name === "#text") return [];
    const attributes = Object.entries<string>(node[":@"] ?? {}).map(([key, value]) => [key, expandEntities(value)]);
    return {
      name,
      attributes: Object.fromEntries(attributes),
      children: toElements(node[name]),
      text: node[name].map((child: ParsedNode) => child["#text"] ?? "").join(""),
      offset: node[METADATA]?.startIndex ?? 0,
    };
  });
}

function checkWellFormed(text: string): void {
  const verdict = XMLValidator.validate(text);
  if (verdict === true) return;
  const { line, col, msg } = verdict.err;
  // The validator lists unclosed tags in place of a position.
  if (/^(?:Invalid '\[|Unclosed tag)/.test(msg)) {
    throw errorAt(text, text.trimEnd().length, "the file ends before its tags are closed: save it again from Tiled");
  }
  const reason = msg.slice(0, 160).replace(/\p{C}/gu, "?").replace(/\.$/, "");
  throw new Error(`line ${line}, column ${col ?? 1}: broken XML (${reason}): mend it, or save it again from Tiled`);
}

/** The root element, and the text that its offsets refer to. Nothing is ever fetched, a DTD included. */
export function parseXml(source: string, raw: string): { root: XmlElement; text: string } {
  // The declaration has done its work, and may not follow a blank line. Lines keep their numbers without it.
  const text = source.replace(/\r\n?/g, "\n").replace(/^(\s*)<\?xml\s[^>\n]*>/, "$1");
  const entity = text.indexOf("<!ENTITY");
  if (entity >= 0) throw errorAt(text, entity, "XML entities are not read: write the value out and remove <!ENTITY>");
  checkWellFormed(text);
  let elements = 0;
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
    stopNodes: [`..${raw}`],
    updateTag(name) {
      if (++elements > MAX_ELEMENTS) throw new RangeError(`over ${MAX_ELEMENTS} XML elements: use fewer`);
      return name;
    },
  });
  try {
    const [root] = toElements(parser.parse(text));
    if (!root) throw new Error("no element");
    return { root, text };
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const reason = (error as Error).message.slice(0, 160).replace(/\p{C}/gu, "?");
    if (/nested/i.test(reason)) throw new RangeError(`nested over ${MAX_NESTING} deep: flatten it`);
    throw new Error(`broken XML (${reason}): mend it, or save it again from Tiled`);
  }
}
