/** Someone else's text, made short and safe to print: nothing in it can steer a terminal or hide. */
export function quote(text: string, maxLength = 60): string {
  const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  const coded = (char: string): string => `\\u${(char.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`;
  return `"${shown.replace(/(?! )[\p{C}\p{Z}]/gu, coded)}"`;
}

/** The first `count` words, quoted, and a sign that there are more. */
export function quoteSome(words: readonly string[], count: number, maxLength?: number, joint = ", "): string {
  const shown = words.slice(0, count).map((word) => quote(word, maxLength));
  return [...shown, ...(words.length > count ? ["…"] : [])].join(joint);
}
