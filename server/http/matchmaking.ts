import type { matchMaker } from "@colyseus/core";
import { json, type Request, Router } from "express";
import { type HostOptions, ROOM_NAME } from "../../shared/protocol/room.ts";
import { admit } from "../guards/join-options.ts";
import { Refusal } from "../guards/refusal.ts";
import { type Claims, checkToken } from "../guards/tokens.ts";
import type { Host } from "../host.ts";
import type { Matchmaker } from "../matchmaking/matchmaker.ts";

const METHODS = ["joinOrCreate", "join", "create", "joinById", "reconnect"];
/** The shape of Colyseus's ids and tokens. Nothing else from a client is looked up in Redis. */
const ID = /^[\w-]{1,32}$/;

/** The routes by which clients find and enter rooms. Colyseus's own route is replaced so that options are checked first. */
export function matchmakingRoutes(host: Host, matchmaker: Matchmaker): Router {
  const { limits, settings } = host;

  async function seat(request: Request<{ method: string; target: string }>): Promise<matchMaker.ISeatReservation> {
    const { method, target } = request.params;
    const address = limits.addresses.of(request);
    await limits.spend("joins", address);
    if (!METHODS.includes(method)) throw new Refusal("bad-request", `The methods are ${METHODS.join(", ")}.`);
    if (!ID.test(target)) throw new Refusal("room-gone");
    if (method === "reconnect") {
      // The reconnection token is proof enough: the host's token may have expired during the match.
      const token: unknown = request.body?.reconnectionToken;
      if (typeof token === "string" && ID.test(token)) return matchmaker.reconnect(target, token);
      throw new Refusal("bad-request", "The reconnection token is missing or malformed.");
    }
    const signed: Claims = settings.secret ? await checkToken(settings.secret, request.headers.authorization) : {};
    const hasOptions = request.body?.options != null || signed.options != null;
    const roomMode = method === "joinById" && hasOptions ? await matchmaker.modeOf(target) : undefined;
    const admission = await admit(host, request.body, signed, roomMode);
    limits.checkSockets(address);
    if (method === "joinById") return matchmaker.joinById(target, admission);
    if (target !== ROOM_NAME) throw new Refusal("bad-request", `The only kind of room is "${ROOM_NAME}".`);
    // Whoever asks for a private room must not be put among strangers.
    if (method === "create" || (method === "joinOrCreate" && admission.private)) {
      return matchmaker.create(admission, address);
    }
    return matchmaker.quickPlay(admission, method === "joinOrCreate" ? address : undefined);
  }

  const offer: HostOptions = {
    modes: [...host.modes.values()].map(({ name, description = "" }) => ({ name, description })),
    maps: [...host.maps.values()].map(({ name, space: { width, height, edgeX, edgeY } }) => ({
      name,
      width,
      height,
      edgeX,
      edgeY,
    })),
    tokenNeeded: settings.secret !== undefined,
    ...(settings.reloadPages && { reloads: true }),
  };

  return Router()
    .post("/matchmake/:method/:target", json({ limit: 4096, inflate: false }), async (request, response) => {
      response.json(await seat(request));
    })
    .get("/api/rooms", async (_request, response) => {
      response.set("Cache-Control", "no-store").json(await matchmaker.list());
    })
    .get("/api/options", (_request, response) => {
      response.json(offer);
    });
}
