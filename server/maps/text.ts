import { isUtf8 } from "node:buffer";
import { quote } from "../../shared/map/file-field.ts";

/** The encoding that the first bytes give away: a byte-order mark, or the zeros in a wide ASCII character. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(?:fffe0000|0000feff|(?!00)..000000|000000(?!00))/.test(start)) {
    throw new Error("the file is in UTF-32, or is not text: save it as UTF-8");
  }
  if (start.startsWith("efbbbf")) return "utf-8";
  if (/^(?:fffe|(?!00)..00)/.test(start)) return "utf-16le";
  if (/^(?:feff|00(?!00))/.test(start)) return "utf-16be";
  return undefined;
}

/** An editor that saves a file as UTF-8 leaves a declaration of UTF-16 in place, so only a mark can mean that. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const label = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)["']/.exec(bytes.toString("latin1", 0, 256))?.[1];
  return label && !/^(?:utf|ucs|unicode|(?:us-)?ascii)/i.test(label) ? label : undefined;
}

function decoderFor(label: string): TextDecoder {
  try {
    // Windows tools say cp932 and the like, where the standard has other names.
    const aliases: Record<string, string> = { cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" };
    return new TextDecoder(aliases[label.toLowerCase()] ?? label.replace(/^latin[-_]/i, "latin"));
  } catch {
    throw new Error(`the file declares the unknown encoding ${quote(label)}: save it as UTF-8`);
  }
}

/** The text of a map file, however it was saved. */
export function decodeText(bytes: Buffer, warn: (message: string) => void): string {
  let label = markedEncoding(bytes) ?? declaredEncoding(bytes);
  if (!label && !isUtf8(bytes)) {
    label = "windows-1252";
    warn("the file is not UTF-8 and declares no other encoding, so it was read as Windows-1252: save it as UTF-8");
  }
  const decoder = decoderFor(label ?? "utf-8");
  // Without `stream`, some versions of Node take Windows-1252 for Latin-1.
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  // Tools leave a second mark at the start, and DOS's end mark or padding at the end.
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end).replace(/^\uFEFF+/, "");
}
