import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { generateId, matchMaker } from "@colyseus/core";
import type { RefusalReason } from "../../shared/protocol/refusals.ts";
import { ROOM_NAME, type RoomListing } from "../../shared/protocol/room.ts";
import type { Cluster, RoomRow, Survey } from "../cluster/cluster.ts";
import { listingOf, type RoomOptions } from "../cluster/listing.ts";
import { rowOf } from "../colyseus/room-internals.ts";
import type { Admission } from "../guards/join-options.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import type { MatchRoom, RoomRequest } from "../room/room.ts";

type ISeatReservation = matchMaker.ISeatReservation;

/** How often quick play looks again after others took the seats that it had found. */
const QUICK_PLAY_ROUNDS = 48;
/** How long a request waits for a room that is moving to another node. A released client tries anew after 2.5 s. */
const MOVE_WAIT_MS = 2000;
const MOVE_POLL_MS = 100;

/** A room that this node has asked for and that is not listed yet. */
interface Opening extends RoomOptions {
  node: string;
  /** Seats that quick play has not yet counted on. */
  spareSeats: number;
  row: Promise<RoomRow>;
}

/** Colyseus asks this where to make a room. It goes on asking once the server has closed, for any that follows it. */
export const chosenNode = async (name: string, options: RoomRequest): Promise<string> =>
  name === ROOM_NAME ? options.node : matchMaker.processId;

const isPublic = (row: RoomRow): boolean => !row.private && !row.metadata.closing && !row.metadata.idle;

/**
 * Finds or makes a room for each client, on any node. Colyseus's `joinOrCreate` is not used: under a rush it sleeps
 * for seconds between tries and then gives up, and it cannot pass over a node that is closing, full or frozen.
 */
export class Matchmaker {
  readonly #host: Host;
  readonly #cluster: Cluster;
  readonly #openings = new Set<Opening>();
  /** All who wait for one room share one wait. */
  readonly #moves = new Map<string, Promise<void>>();
  #roomsOpened = 0;

  constructor(host: Host, cluster: Cluster) {
    this.#host = host;
    this.#cluster = cluster;
  }

  async list(): Promise<RoomListing[]> {
    const { rooms } = await this.#cluster.survey();
    return rooms
      .filter(isPublic)
      .sort((a, b) => Number(a.createdAt) - Number(b.createdAt))
      .map(({ roomId, metadata }) => listingOf(roomId, metadata));
  }

  /** Seats a client in the fullest public room that fits. Given its `address`, makes a room if there is none. */
  async quickPlay(admission: Admission, address?: string): Promise<ISeatReservation> {
    const { mode, map, spectate } = admission;
    const silentNodes = new Set<string>();
    const tryRoom = (row: RoomRow): Promise<ISeatReservation | undefined> =>
      this.#reserve(row, admission).catch((refusal: Refusal) => {
        if (refusal.reason === "unavailable") silentNodes.add(row.processId);
        return undefined;
      });

    for (let round = 0; round < QUICK_PLAY_ROUNDS; round++) {
      const openedBefore = this.#roomsOpened;
      const survey = await this.#cluster.survey();
      const fitting = survey.rooms
        .filter((row) => isPublic(row) && row.metadata.mode === mode && row.metadata.map === map)
        .filter((row) => spectate || row.metadata.open)
        .sort((a, b) => b.clients - a.clients);
      for (const row of fitting) {
        const seat = silentNodes.has(row.processId) ? undefined : await tryRoom(row);
        if (seat) return seat;
      }
      if (spectate && (fitting.length > 0 || this.#host.settings.maxSpectators === 0)) throw noSpaceToWatch();
      if (address === undefined) throw new Refusal("room-gone", "No such room is open.");
      // A room that opened meanwhile is in neither the survey nor the openings.
      if (this.#roomsOpened !== openedBefore && round < QUICK_PLAY_ROUNDS / 2) continue;

      for (const node of silentNodes) survey.nodes.delete(node);
      const shared = [...this.#openings].find((it) => it.spareSeats > 0 && it.mode === mode && it.map === map);
      const opening = shared ?? this.#open(survey, { mode, map, private: false, creator: "" }, address);
      opening.spareSeats--;
      // Another client's room may fail on that client's own limit.
      const row = await (shared ? opening.row.catch(() => undefined) : opening.row);
      const seat = row && (await tryRoom(row));
      if (seat) return seat;
    }
    throw new Refusal("unavailable");
  }

  async create(admission: Admission, address: string): Promise<ISeatReservation> {
    if (admission.spectate && this.#host.settings.maxSpectators === 0) throw noSpaceToWatch();
    const survey = await this.#cluster.survey();
    const creator = createHash("sha256").update(address).digest("base64url").slice(0, 12);
    const made = [...survey.rooms.map((row) => row.metadata), ...this.#openings].filter((it) => it.creator === creator);
    if (made.length >= this.#host.limits.allowance("roomsPerAddress", address)) {
      throw new Refusal("too-many", "Too many rooms made from your address are still open.");
    }
    const { mode, map } = admission;
    const { row } = this.#open(survey, { mode, map, private: admission.private, creator }, address);
    return this.#reserve(await row, admission);
  }

  async joinById(roomId: string, admission: Admission): Promise<ISeatReservation> {
    return this.#withRoom(roomId, (row) => this.#reserve(row, admission));
  }

  modeOf(roomId: string): Promise<string> {
    return this.#withRoom(roomId, async (row) => row.metadata.mode);
  }

  async reconnect(roomId: string, token: string): Promise<ISeatReservation> {
    const ticket = await this.#withRoom(roomId, async (row) => {
      const seat = await this.#call<ReturnType<MatchRoom["reclaim"]>>(row, "reclaim", [token]);
      return typeof seat === "string" ? seat : this.#ticket(row, seat.sessionId);
    });
    if (typeof ticket === "string") throw new Refusal(ticket);
    return ticket;
  }

  /** A room that does not answer is waited for a little, if it has a journal, since it is then about to move. */
  async #withRoom<T>(roomId: string, use: (row: RoomRow) => Promise<T>): Promise<T> {
    const deadlineMs = performance.now() + MOVE_WAIT_MS;
    for (;;) {
      try {
        return await use(await this.#find(roomId));
      } catch (error) {
        const { reason } = error as Refusal;
        if (reason !== "unavailable" && reason !== "room-gone") throw error;
        const fate = await this.#cluster.journals.fateOf(roomId).catch(() => {
          throw new Refusal("unavailable");
        });
        if (fate === "failed") throw new Refusal("resume-failed");
        if (fate === undefined) throw error;
        if (performance.now() >= deadlineMs) throw new Refusal("unavailable");
        await Promise.race([this.#whenFound(roomId), sleep(deadlineMs - performance.now())]);
      }
    }
  }

  #whenFound(roomId: string): Promise<void> {
    const look = async (): Promise<void> => {
      for (let polls = 0; polls < MOVE_WAIT_MS / MOVE_POLL_MS; polls++) {
        await sleep(MOVE_POLL_MS);
        if (await this.#find(roomId).catch(() => undefined)) break;
      }
      this.#moves.delete(roomId);
    };
    if (!this.#moves.has(roomId)) this.#moves.set(roomId, look());
    return this.#moves.get(roomId) as Promise<void>;
  }

  /** This node's own rooms are found without Redis. */
  async #find(roomId: string): Promise<RoomRow> {
    const own = this.#host.rooms.get(roomId);
    const row = own ? (rowOf(own) as RoomRow) : await this.#cluster.find(roomId);
    if (!row) throw new Refusal("room-gone");
    return row;
  }

  #open(survey: Survey, options: RoomOptions, address: string): Opening {
    const node = this.#emptiestNode(survey);
    const opening: Opening = {
      ...options,
      node,
      spareSeats: options.creator === "" ? this.#host.settings.maxPlayers : 0,
      row: this.#host.limits
        .spend("new rooms", address)
        .then(async () => {
          const permit = node === matchMaker.processId ? undefined : await this.#cluster.issuePermit();
          const row = await matchMaker.createRoom(ROOM_NAME, { ...options, node, permit } satisfies RoomRequest);
          this.#roomsOpened++;
          return row as RoomRow;
        })
        .finally(() => this.#openings.delete(opening)),
    };
    this.#openings.add(opening);
    return opening;
  }

  #emptiestNode({ nodes, rooms }: Survey): string {
    const taking = [...nodes].filter(([, status]) => !status.closing);
    if (taking.length === 0) throw new Refusal(nodes.size > 0 ? "server-closing" : "unavailable");
    const [emptiest] = taking
      .map(([id, { maxRooms }]) => {
        const own = rooms.filter((row) => row.processId === id);
        const count = own.length + [...this.#openings].filter(({ node }) => node === id).length;
        return { id, share: count / maxRooms, clients: own.reduce((sum, row) => sum + row.clients, 0) };
      })
      .sort((a, b) => a.share - b.share || a.clients - b.clients);
    if (emptiest.share >= 1) throw new Refusal("server-full");
    return emptiest.id;
  }

  async #reserve(row: RoomRow, admission: Admission): Promise<ISeatReservation> {
    const sessionId = generateId();
    const answer = await this.#call<RefusalReason | "held">(row, "reserve", [sessionId, admission]);
    if (answer === "held") return this.#ticket(row, sessionId);
    throw answer === "full" && admission.spectate ? noSpaceToWatch() : new Refusal(answer);
  }

  async #call<T>(row: RoomRow, method: keyof MatchRoom, args: unknown[]): Promise<T> {
    if (row.processId === matchMaker.processId && !this.#host.rooms.has(row.roomId)) throw new Refusal("room-gone");
    // Colyseus's message on a timeout quotes the arguments, a reconnection token among them.
    return matchMaker
      .remoteRoomCall<MatchRoom>(row.roomId, method, args)
      .catch(() => Promise.reject(new Refusal("unavailable")));
  }

  /** The SDK connects to `publicAddress/processId/roomId`, and without the first, to the address that it came by. */
  #ticket(row: RoomRow, sessionId: string): ISeatReservation {
    const { publicAddress, ...seat } = matchMaker.buildSeatReservation(row, sessionId);
    return publicAddress?.startsWith("/")
      ? { ...seat, processId: `${publicAddress.slice(1)}/${seat.processId}` }
      : { ...seat, publicAddress };
  }
}

const noSpaceToWatch = (): Refusal => new Refusal("full", "There is no space for another spectator.");
