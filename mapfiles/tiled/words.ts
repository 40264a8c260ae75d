// What the names in a map say. Authors follow no standard, so these go by the words that they commonly use.

/** Words that say where or what shape a thing is, and not what it is. */
const FILLER =
  /^(?:main|p|(?:point|pos|position|location|spot|area|zone|marker|layer|object)s?|info|default|team|red|blue|one|two|[a-d])$/;
const WALL_FILLER =
  /^(?:(?:box|boxe|shape|rect|rectangle|line|poly|polygon|tile|map|mask)s?|invisible|static|left|right|top|bottom|north|south|east|west)$/;

const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join("|")})$`);

const COLLISION = anyOf(
  "colli(?:sions?|ders?|des?|de?ables?)|solids?",
  "colisi[oó]n(?:es)?|colis(?:[aã]o|[oõ]es)|kollision(?:en)?|коллизи[яи]|碰撞层?|当たり判定|衝突|충돌",
);
const WALL = anyOf(
  "walls?|obstacles?|barriers?|block(?:ers?|ed|ing)|impassables?|unwalkable",
  "murs?|muros?|pared(?:es?)?|obst[aá]culos?|wände|стен[аы]|壁|墙壁?|벽",
);
/** As often something to push, to break or to look at. */
const MAYBE_WALL = /^(?:blocks?|fences?|boundar(?:y|ies)|hitbox(?:es)?)$/;
const DENIAL = /^(?:no|non|not|without)$/;
/** Words that make a name be about how a wall looks, or about what it stops besides bodies. */
const SCENERY =
  /^(?:above|over|overlay|behind|back|background|bg|foreground|fg|deco\p{L}*|shadows?|lights?|sight|view|vision|colou?r|tint|sound)$/u;

const SPAWN = /^(?:re|player)?spawn(?:er|point|pos(?:ition)?)?s?$/;
const START = /^(?:players?|(?:player)?start(?:ing|point|pos(?:ition)?)?s?)$/;
const FOE = anyOf(
  "enem(?:y|ies)|boss(?:es)?|wol(?:f|ves)",
  "(?:monster|mob|foe|creature|critter|animal|minion|zombie|skeleton|ghost|ghoul|vampire|demon|dragon|golem)s?",
  "(?:slime|goblin|orc|ogre|troll|bat|rat|spider|snake|scorpion|bandit|turret)s?",
);
const THING = /^(?:npc|item|coin|gem|pickup|powerup|collect[ai]ble|weapon|ammo|loot|bullet|chest)s?$/;

/** The words of a name in lower case, however they are joined. */
export function wordsOf(name: string): string[] {
  if (name === "") return [];
  return (
    name
      .slice(0, 200)
      .normalize("NFKC")
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

const has = (name: string, pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word));

/** Whether a name says "No Collision" or "non-solid" of a word that begins with `stem`. */
export function denies(name: string, stem: string): boolean {
  return new RegExp(`\\b(?:no|non|not|without) ?${stem}`).test(wordsOf(name).join(" "));
}

/**
 * How a name speaks of walls. It is a "collision" or a "wall" if it says that and little else, as "Wall 2" does. "Stone
 * Wall" is a "sort of wall", and "Wall Switch" a "mention".
 */
export function wallSenseOf(name: string): "collision" | "wall" | "sort of wall" | "mention" | undefined {
  const words = wordsOf(name).filter((word) => !FILLER.test(word) && !WALL_FILLER.test(word));
  if (words.length === 0 || words.some((word) => DENIAL.test(word) || SCENERY.test(word))) return undefined;
  const isWall = (word: string): boolean => COLLISION.test(word) || WALL.test(word);
  if (words.every(isWall)) return words.some((word) => COLLISION.test(word)) ? "collision" : "wall";
  const last = words[words.length - 1];
  if (isWall(last)) return "sort of wall";
  return words.some(isWall) || MAYBE_WALL.test(last) ? "mention" : undefined;
}

/** The tops of walls are often drawn in a layer of their own, for players to walk behind. */
export const namesTops = (name: string): boolean => has(name, /^top$/);

/** Whether a property's name is about collision, as "collideUp" and "blocksEnemies" are. */
export function hintsAtCollision(name: string): boolean {
  const isAboutIt = has(name, /^(?:colli|impass)|^(?:solid|obstacle|block(?:s|ed|ing))$/);
  return isAboutIt && !has(name, DENIAL) && !has(name, SCENERY);
}

/** Whether a name is that of a monster, a character or an item. */
export const namesOthers = (name: string): boolean => has(name, FOE) || has(name, THING);
export const namesPlayer = (name: string): boolean => /player/i.test(name);
export const mentionsSpawn = (name: string): boolean => has(name, SPAWN);

/** Whether a name says nothing of what a thing is, as "1" and "Red" do. */
export function isBlank(name: string): boolean {
  return wordsOf(name).every((word) => FILLER.test(word));
}

/** "Start Point" is a place to start, and "Start Button" is not. */
export function namesSpawn(name: string): boolean {
  if (mentionsSpawn(name)) return !namesOthers(name);
  return has(name, START) && wordsOf(name).every((word) => START.test(word) || FILLER.test(word));
}

/** "Enemies" and "Monster Spawns" hold nothing else, and "Boss Room" may. */
export function namesOnlyFoes(name: string): boolean {
  const words = wordsOf(name).filter((word) => !SPAWN.test(word) && !FILLER.test(word));
  return words.length > 0 && words.every((word) => FOE.test(word));
}

/** Whether a name is that of the ground itself, as "ground-respawn-area" is. */
export const namesGround = (name: string): boolean => has(name, /^(?:ground|floor|terrain|background)$/);
