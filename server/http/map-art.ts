import { gzipSync } from "node:zlib";
import { Router } from "express";
import { artOf } from "../../mapfiles/art-store.ts";
import type { GameMap } from "../../shared/map/game-map.ts";
import { thumbnailOf } from "../../shared/map/thumbnail.ts";
import { PICTURE_ROUTE } from "../../shared/map/thumbnail-route.ts";
import { ART_ROUTE } from "../../shared/map/tile-art.ts";

/**
 * The art of the maps on offer, and a small picture of each. The art was all read when they were loaded, and a request
 * only picks from that: nothing that a client sends comes near the file system.
 */
export function mapRoutes(maps: ReadonlyMap<string, GameMap>): Router {
  const descriptions = new Map<unknown, { plain: Buffer; gzipped: Buffer }>();
  const images = new Map(
    [...maps.values()].flatMap((map) => artOf(map)?.images ?? []).map((image) => [image.id, image]),
  );
  for (const [name, map] of maps) {
    const art = artOf(map)?.art;
    if (!art) continue;
    const plain = Buffer.from(JSON.stringify(art));
    descriptions.set(name, { plain, gzipped: gzipSync(plain) });
  }

  const thumbnails = new Map<GameMap, Buffer>();

  return Router()
    .get(`/${PICTURE_ROUTE}`, (request, response) => {
      const map = maps.get(request.query.map as string);
      if (!map) return void response.status(404).type("text").send("no such map\n");
      const picture = thumbnails.get(map) ?? Buffer.from(thumbnailOf(map));
      thumbnails.set(map, picture);
      response.type("png").set("Cache-Control", "no-cache").send(picture);
    })
    .get(`/${ART_ROUTE}`, (request, response) => {
      const description = descriptions.get(request.query.map);
      response.set("Cache-Control", "no-cache");
      // Most maps have no art, and a 404 would show as an error in every player's console.
      if (!description) return void response.status(204).end();
      response.type("json").vary("Accept-Encoding");
      if (request.acceptsEncodings("gzip")) response.set("Content-Encoding", "gzip").send(description.gzipped);
      else response.send(description.plain);
    })
    .get(`/${ART_ROUTE}/:id`, (request, response) => {
      const image = images.get(request.params.id);
      if (!image) return void response.status(404).type("text").send("no such image\n");
      response.type(image.type).set({
        "Cache-Control": "public, max-age=31536000, immutable",
        "X-Content-Type-Options": "nosniff",
        // Or Express would hash the whole image for each request.
        ETag: `"${image.id}"`,
      });
      response.send(image.bytes);
    });
}
