// A plain Colyseus room on a map that wraps. It uses nothing of wrapworld: only its page does.
// Run it with: npm install phaser && node node_modules/wrapworld/examples/phaser/server.js
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { defineRoom, defineServer, Room } from "@colyseus/core";
import { schema, t } from "@colyseus/schema";
import { WebSocketTransport } from "@colyseus/ws-transport";
import express from "express";

const WIDTH = 640;
const HEIGHT = 480;
/** Units a second. */
const SPEED = 240;

const Ship = schema({ x: t.float32(), y: t.float32() }, "Ship");
// `time` says when the positions held. Since it always changes, patches keep coming while nothing moves.
const Sky = schema({ width: t.uint16(), height: t.uint16(), time: t.float64(), ships: t.map(Ship) }, "Sky");

const wrap = (value, size) => ((value % size) + size) % size;

class SkyRoom extends Room {
  state = new Sky({ width: WIDTH, height: HEIGHT, time: 0 });
  /** The way that each ship flies, in radians. */
  headings = new Map();
  messages = {
    steer: (client, heading) => Number.isFinite(heading) && this.headings.set(client.sessionId, heading),
  };

  onCreate() {
    // One that flies through the corners, so that there is always something to watch.
    this.launch("drone", Math.atan2(HEIGHT, WIDTH));
    this.setSimulationInterval((elapsedMs) => this.fly(elapsedMs));
  }

  onJoin(client) {
    this.launch(client.sessionId, 0);
  }

  onLeave(client) {
    this.state.ships.delete(client.sessionId);
    this.headings.delete(client.sessionId);
  }

  launch(id, heading) {
    this.state.ships.set(id, new Ship({ x: WIDTH / 2, y: HEIGHT / 2 }));
    this.headings.set(id, heading);
  }

  fly(elapsedMs) {
    const distance = (SPEED * elapsedMs) / 1000;
    this.state.time += elapsedMs;
    for (const [id, ship] of this.state.ships) {
      ship.x = wrap(ship.x + Math.cos(this.headings.get(id)) * distance, WIDTH);
      ship.y = wrap(ship.y + Math.sin(this.headings.get(id)) * distance, HEIGHT);
    }
  }
}

// With a bundler, the page would import these three by name.
const folderOf = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
const transport = new WebSocketTransport();
const server = defineServer({
  greet: false,
  transport,
  rooms: { sky: defineRoom(SkyRoom) },
  express(app) {
    app.use(express.static(fileURLToPath(new URL("public", import.meta.url))));
    app.use("/phaser", express.static(join(folderOf("phaser"), "dist")));
    app.use("/colyseus", express.static(join(folderOf("@colyseus/sdk"), "dist")));
    app.use("/wrapworld", express.static(join(folderOf("wrapworld"), "dist/page")));
  },
});
await server.listen(Number(process.env.PORT ?? 2567), "127.0.0.1");
console.log(`Open http://127.0.0.1:${transport.server.address().port}`);
