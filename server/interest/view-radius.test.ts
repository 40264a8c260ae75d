import { expect, test } from "vitest";
import { builtInMapNames, loadMap } from "../../mapfiles/load.ts";
import { createMap, roam, World } from "../../shared/index.ts";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { resolveSettings } from "../settings.ts";
import { Interest } from "./interest.ts";
import { viewRadiusOf } from "./view-radius.ts";

function sightRadius(map, settings) {
  const mirror = new Mirror(new World({ map, mode: roam }));
  new Interest(mirror, viewRadiusOf(resolveSettings(settings), map.space));
  return mirror.state.sightRadius;
}

test.each(builtInMapNames())("by default everything on %s is synced, so the whole-map camera misses nobody", (name) => {
  expect(sightRadius(loadMap(name), {})).toBe(0);
});

test("a big room, a big map or the host's own radius limits the view", () => {
  expect(sightRadius(loadMap("prism"), { maxPlayers: 33 })).toBe(820);
  expect(sightRadius(createMap({ width: 6000, height: 100, edgeX: "wrap", edgeY: "wrap" }), {})).toBe(820);
  expect(sightRadius(loadMap("prism"), { viewRadius: 1000 })).toBe(720);
});
