import { matchMaker } from "@colyseus/core";
import { json, Router } from "express";
import { type HostOptions, ROOM_NAME, type RoomListing } from "../shared/protocol/room.ts";
import type { Host } from "./host.ts";
import { admit } from "./join-options.ts";
import type { RoomMetadata } from "./room.ts";

/** The routes by which clients find and enter rooms. Colyseus's own route is replaced so that options are checked first. */
export function matchmakingRoutes(host: Host): Router {
  const router = Router();

  router.post("/matchmake/:method/:target", json({ limit: "4kb" }), async ({ params, body }, response) => {
    try {
      const { method, target } = params;
      const options =
        method === "reconnect" ? { reconnectionToken: String(body?.reconnectionToken) } : admit(host, body);
      if ("private" in options && method !== "create") options.private = false;
      response.json(await matchMaker.controller.invokeMethod(method, target, options));
    } catch (error) {
      response.status(400).json({ code: 400, error: (error as Error).message });
    }
  });

  router.get("/api/rooms", async (_request, response) => {
    const rooms = await matchMaker.query({ name: ROOM_NAME, private: false });
    response.json(
      rooms.map(({ roomId, metadata }): RoomListing => {
        const { open: _open, ...listing } = metadata as RoomMetadata;
        return { roomId, ...listing };
      }),
    );
  });

  router.get("/api/options", (_request, response) => {
    response.json({
      modes: [...host.modes.values()].map(({ name, description = "" }) => ({ name, description })),
      maps: [...host.maps.values()].map(({ name, space: { width, height, edgeX, edgeY } }) => ({
        name,
        width,
        height,
        edgeX,
        edgeY,
      })),
    } satisfies HostOptions);
  });

  return router;
}
