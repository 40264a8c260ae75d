import { MAX_NAME_LENGTH } from "../../shared/protocol/room.ts";

/** Controls, halves of surrogate pairs, what XML forbids, and marks that would reorder the text around a name. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\p{Bidi_Control}]/gu;
/** No script stacks more marks than this on one letter, and a tower of them covers other names. */
const EXCESS_MARKS = /(\p{M}{5})\p{M}+/gu;
const VISIBLE = /[^\p{White_Space}\p{Default_Ignorable_Code_Point}]/u;
const graphemes = new Intl.Segmenter();

/** Keeps a name in any script, cut between whole characters to at most `MAX_NAME_LENGTH` code points. */
export function cleanName(given: string): string {
  const text = given
    .replace(/\s/g, " ")
    .replace(FORBIDDEN, "")
    .replace(/ +/g, " ")
    .normalize()
    .replace(EXCESS_MARKS, "$1")
    .trim();
  let name = "";
  for (const { segment } of graphemes.segment(text)) {
    if ([...(name + segment)].length > MAX_NAME_LENGTH) break;
    name += segment;
  }
  return VISIBLE.test(name) ? name.trim() : "Pilot";
}
