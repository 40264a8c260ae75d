import { isUtf8 } from "node:buffer";
import { quote } from "../shared/text/quote.ts";
import { MEGABYTE } from "./limits.ts";

const SAMPLE_BYTES = 4 * MEGABYTE;
/** Windows tools have their own names for some of the standard's encodings. */
const ALIASES = new Map(Object.entries({ cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" }));

/** The encoding that the first bytes give away: a byte-order mark, or the zeros in a wide ASCII character. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000") return "utf-32le";
  if (start === "0000feff") return "utf-32be";
  if (start.startsWith("efbbbf")) return "utf-8";
  if (/^(?:fffe|(?!00)..00)/.test(start)) return "utf-16le";
  if (/^(?:feff|00(?!00))/.test(start)) return "utf-16be";
  return undefined;
}

/** An editor that saves a file as UTF-8 leaves the old declaration in place, so the bytes have to agree with it. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const label = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)["']/.exec(bytes.toString("latin1", 0, 256))?.[1];
  if (!label || /^(?:utf|ucs|unicode|(?:us-)?ascii)/i.test(label)) return undefined;
  // Accented words in a code page are never valid UTF-8 by chance. East Asian ones can be.
  return /8859|latin|125\d/i.test(label) && isUtf8(bytes) ? undefined : label;
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code <= 0xffff) length = units.writeUInt16LE(code, length);
    else length += units.write(String.fromCodePoint(Math.min(code, 0x10ffff)), length, "utf16le");
  }
  return units.toString("utf16le", 0, length);
}

function decode(bytes: Buffer, label: string): string {
  if (label.startsWith("utf-32")) return decodeUtf32(bytes, label.endsWith("le"));
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(ALIASES.get(label.toLowerCase()) ?? label.replace(/^latin[-_]/i, "latin"));
  } catch {
    throw new Error(`the file declares the unknown encoding ${quote(label)}: save it as UTF-8`);
  }
  // Without `stream`, some versions of Node take Windows-1252 for Latin-1.
  return decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
}

/** UTF-8 with a stray byte in it still has more sound characters than broken ones. */
function guessEncoding(bytes: Buffer): string {
  const wide = bytes.toString("utf8", 0, SAMPLE_BYTES).replace(/\p{ASCII}+/gu, "");
  return 2 * wide.replaceAll("\uFFFD", "").length > wide.length ? "UTF-8" : "Windows-1252";
}

/** The text of a map file, however it was saved. `doubt` says so when the encoding had to be guessed. */
export function decodeText(bytes: Buffer): { text: string; doubt?: string } {
  const known = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  const label = known ?? guessEncoding(bytes);
  const whole = decode(bytes, label);
  // Tools leave a second mark at the start, and DOS's end mark or padding at the end.
  let end = whole.length;
  while (whole[end - 1] === "\x1a" || whole[end - 1] === "\0") end--;
  const text = whole.slice(0, end).replace(/^\uFEFF+/, "");
  if (text.slice(0, 256).includes("\0")) {
    throw new Error("the file is not text: give a .tmx, .tmj or .json file, unpacked");
  }
  if (known) return { text };
  return {
    text,
    doubt: `the file is not valid UTF-8 and declares no other encoding, so it was read as ${label}: save it as UTF-8`,
  };
}
