import { quoteSome } from "./quote.ts";

const MAX_WORD_LENGTH = 40;
const MAX_COMPARED = 200;
const MAX_LISTED = 20;

/** Edits from one word to another, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** A word without the differences that people do not mean: letter case, spaces, underscores and hyphens. */
function bare(word: string): string {
  return word
    .slice(0, MAX_WORD_LENGTH)
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}

/** The choices that are a slip of the fingers away from `word`, or else those that begin as it does. */
function likelyMeant(word: string, choices: readonly string[]): string[] {
  const typed = bare(word);
  const distances = choices.slice(0, MAX_COMPARED).map((choice) => editDistance(typed, bare(choice)));
  const least = Math.min(...distances);
  if (least <= Math.min(2, typed.length / 2)) return choices.filter((_, index) => distances[index] === least);
  if (typed.length <= 2) return [];
  const beginsAlike = (choice: string): boolean => typed.startsWith(bare(choice)) || bare(choice).startsWith(typed);
  return choices.filter((choice) => choice.length > 2 && beginsAlike(choice));
}

/** The likely fix for a word that is none of `choices`. */
export function suggest(word: string, choices: readonly string[]): string {
  const meant = likelyMeant(word, choices);
  if (meant.length > 0) return `did you mean ${quoteSome(meant, MAX_LISTED, undefined, " or ")}?`;
  return `use one of ${quoteSome(choices, MAX_LISTED)}`;
}
