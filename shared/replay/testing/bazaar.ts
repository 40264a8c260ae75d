import { z } from "zod";
import { Cell } from "../../map/cell.ts";

/** A mode that uses all that format 2 records. A kept replay was played under these rules, so they must not change. */
export const bazaar = {
  name: "bazaar",
  solid: true,
  movement: { kind: "thrust", acceleration: 0.5, drag: 0.05 },
  buttons: ["build", "grow"],
  weapon: { speed: 30, radius: 3, range: 500, reloadTicks: 10 },
  things: { crate: { label: "Crate", color: 0xc08040, radius: 24, solid: true, drag: 0.1, shootable: true } },
  options: z.object({ purse: z.int() }),
  messages: { bid: z.object({ coins: z.int() }) },
  setup(world) {
    for (const object of world.map.objects) world.addThing("crate", object).shown.holds = object.name;
  },
  join(_world, player) {
    player.score = player.options?.purse ?? 0;
  },
  message(world, player, _type, { coins }) {
    player.score += coins;
    player.shown.bid = coins > 0 ? coins : undefined;
    world.emit("bid", { coins });
    world.emit("receipt", { coins }, player);
  },
  tick(world) {
    for (const player of world.players) {
      const { build, grow } = player.input.buttons;
      player.radius = grow ? 24 : 16;
      if (build) world.setCell(world.tick % 20, world.tick % 40 < 20 ? Cell.open : Cell.slow);
    }
  },
  hitThing(_world, shooter, crate) {
    shooter.score++;
    crate.radius = 24 + (shooter.score % 5);
  },
  hit(_world, shooter) {
    shooter.score++;
  },
};
