import type { Redis } from "ioredis";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import {
  type ClaimedJournal,
  JOURNAL_LIFE_MS,
  type JournalStore,
  type JournalWrite,
  LEASE_MS,
  type Leases,
  type WriteAnswer,
} from "./journal-store.ts";

/** A hash with a field for each journalled room, which holds a `Holding` as JSON. */
const HOLDINGS = "wrapworld:holdings";
const LINES_PER_READ = 32;

interface Holding extends Pick<JournalWrite, "needs" | "idle"> {
  holder: string;
}

const keyOf = (kind: "journal" | "lease" | "running" | "failed", roomId: string): string =>
  `wrapworld:${kind}:${roomId}`;

const ABOUT_ONE_ROOM = `
  local holdings, journal, lease, running, failed = unpack(KEYS)
  local room, me = ARGV[1], ARGV[2]
  local stored = redis.call("HGET", holdings, room)
  local holding = stored and cjson.decode(stored)`;

// A node that was only cut off from Redis still has its players, so it may take its room back from an idle copy.
const WRITE = `${ABOUT_ONE_ROOM}
  local after, offering, inDoubt = tonumber(ARGV[4]), ARGV[5] == "true", ARGV[6] == "true"
  if not holding or holding.holder ~= me then
    if offering or inDoubt or (holding and not holding.idle) then return "lost" end
    if after > 0 then return "behind" end
  end
  if after == 0 then redis.call("UNLINK", journal)
  elseif redis.call("XLEN", journal) ~= after then return "behind" end
  for at = 7, #ARGV do redis.call("XADD", journal, "*", "line", ARGV[at]) end
  if stored ~= ARGV[3] then redis.call("HSET", holdings, room, ARGV[3]) end
  redis.call("PEXPIRE", journal, ${JOURNAL_LIFE_MS})
  redis.call("PEXPIRE", holdings, ${JOURNAL_LIFE_MS})
  if offering then redis.call("DEL", lease) else redis.call("SET", lease, me, "PX", ${LEASE_MS}) end
  return "written"`;

const CLAIM = `${ABOUT_ONE_ROOM}
  if not holding or redis.call("EXISTS", journal) == 0 then return nil end
  if not redis.call("SET", lease, me, "NX", "PX", ${LEASE_MS}) then return nil end
  local stoppedInside = redis.call("GET", running) == holding.holder
  redis.call("DEL", running)
  redis.call("HSET", holdings, room,
    '{"holder":' .. cjson.encode(me) .. ',"idle":true,' .. string.match(stored, '"needs":.*'))
  return stoppedInside and 1 or 0`;

const REMOVE = `${ABOUT_ONE_ROOM}
  if not holding or holding.holder ~= me then return end
  redis.call("HDEL", holdings, room)
  redis.call("UNLINK", journal, lease, running)
  if ARGV[3] == "true" then redis.call("SET", failed, 1, "EX", ${RECONNECT_SECONDS}) end`;

const SCAN = `
  local fields, orphans, held = redis.call("HGETALL", KEYS[1]), {}, {}
  for at = 1, #fields, 2 do
    local room = fields[at]
    local holder = redis.call("GET", "${keyOf("lease", "")}" .. room)
    if holder then held[holder] = (held[holder] or 0) + 1
    elseif redis.call("EXISTS", "${keyOf("journal", "")}" .. room) == 1 then orphans[room] = fields[at + 1]
    else redis.call("HDEL", KEYS[1], room) end
  end
  return cjson.encode({ orphans = orphans, held = held })`;

type Script = (...args: (string | number)[]) => Promise<unknown>;

/** Each journal is a stream, and each lease a key that expires. Scripts make a check and its write one step. */
export class RedisJournals implements JournalStore {
  readonly #redis: Redis & Record<"writeJournal" | "claimJournal" | "removeJournal" | "scanJournals", Script>;
  readonly #nodeId: () => string;

  constructor(redis: Redis, nodeId: () => string) {
    redis.defineCommand("writeJournal", { numberOfKeys: 5, lua: WRITE });
    redis.defineCommand("claimJournal", { numberOfKeys: 5, lua: CLAIM });
    redis.defineCommand("removeJournal", { numberOfKeys: 5, lua: REMOVE });
    redis.defineCommand("scanJournals", { numberOfKeys: 1, lua: SCAN });
    this.#redis = redis as never;
    this.#nodeId = nodeId;
  }

  write(roomId: string, { lines, after, needs, offering, inDoubt, idle }: JournalWrite): Promise<WriteAnswer> {
    // CLAIM copies the text from `needs` to the end, since Lua would write an empty list as an object.
    const holding: Holding = { holder: this.#nodeId(), idle, needs };
    const terms = [JSON.stringify(holding), after, String(offering), String(inDoubt)];
    return this.#redis.writeJournal(...this.#about(roomId), ...terms, ...lines) as Promise<WriteAnswer>;
  }

  async scan(): Promise<Leases> {
    const { orphans, held } = JSON.parse((await this.#redis.scanJournals(HOLDINGS)) as string);
    return {
      held,
      orphans: Object.entries<string>(orphans).map(([roomId, text]) => ({ roomId, needs: JSON.parse(text).needs })),
    };
  }

  async claim(roomId: string): Promise<ClaimedJournal | undefined> {
    const stoppedInside = await this.#redis.claimJournal(...this.#about(roomId));
    if (stoppedInside === null) return undefined;
    const lines: string[] = [];
    for (let from = "-"; ; ) {
      const page = await this.#redis.xrange(keyOf("journal", roomId), from, "+", "COUNT", LINES_PER_READ);
      for (const [, [, line]] of page) lines.push(line);
      if (page.length < LINES_PER_READ) return { lines, stoppedInside: stoppedInside === 1 };
      const [time, sequence] = page[page.length - 1][0].split("-");
      from = `${time}-${Number(sequence) + 1}`;
    }
  }

  /** Node hands a short write to the kernel at once, so the command arrives even if the process then hangs or dies. */
  markRunning(roomId: string, running: boolean): void {
    const key = keyOf("running", roomId);
    const marking = running ? this.#redis.set(key, this.#nodeId(), "PX", JOURNAL_LIFE_MS) : this.#redis.del(key);
    marking.catch(() => {});
  }

  async remove(roomId: string, failed: boolean): Promise<void> {
    await this.#redis.removeJournal(...this.#about(roomId), String(failed));
  }

  async fateOf(roomId: string): Promise<"journalled" | "failed" | undefined> {
    const [holding, failed] = await Promise.all([
      this.#redis.hget(HOLDINGS, roomId),
      this.#redis.exists(keyOf("failed", roomId)),
    ]);
    if (failed) return "failed";
    return holding && (JSON.parse(holding) as Holding).needs.length > 0 ? "journalled" : undefined;
  }

  #about(roomId: string): string[] {
    const keys = (["journal", "lease", "running", "failed"] as const).map((kind) => keyOf(kind, roomId));
    return [HOLDINGS, ...keys, roomId, this.#nodeId()];
  }
}
