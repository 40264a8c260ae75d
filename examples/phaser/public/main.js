// Draws a plain Colyseus room with Phaser. The interpolator takes the short way round, and `space.copies` gives the ghosts.
import { Interpolator } from "wrapworld/client";

const { Colyseus, Phaser } = window;
const RADIUS = 20;

const room = await new Colyseus.Client(location.origin).joinOrCreate("sky");
await new Promise((resolve) => room.onStateChange.once(resolve));
const { width, height } = room.state;

const interpolator = new Interpolator({ width, height, edgeX: "wrap", edgeY: "wrap" });
// For comparison: with clamped edges it knows of no short way, as Phaser.Math.Linear does not.
const plain = new Interpolator({ width, height, edgeX: "clamp", edgeY: "clamp" });
room.onStateChange(({ time, ships }) => {
  interpolator.add(time, ships);
  plain.add(time, ships);
});

class Sky extends Phaser.Scene {
  create() {
    this.circles = this.add.group({ classType: Phaser.GameObjects.Arc });
    this.input.on("pointerdown", (pointer) => {
      const ship = room.state.ships.get(room.sessionId);
      room.send("steer", Phaser.Math.Angle.BetweenPoints(ship, pointer));
    });
  }

  update(nowMs) {
    const viewport = { x: 0, y: 0, width, height };
    for (const circle of this.circles.getChildren()) this.circles.killAndHide(circle);
    for (const [id, position] of interpolator.positions(nowMs)) {
      // A ship on an edge is drawn twice, and in a corner four times.
      for (const copy of interpolator.space.copies({ ...position, radius: RADIUS }, viewport)) {
        const color = id === room.sessionId ? 0x56b4e9 : 0xe69f00;
        this.place(id, copy).setFillStyle(color).setStrokeStyle();
      }
    }
    for (const [id, position] of plain.positions(nowMs)) {
      this.place(`plain ${id}`, position).setFillStyle().setStrokeStyle(2, 0xd55e00);
    }
  }

  place(name, { x, y }) {
    return this.circles.get().setName(name).setPosition(x, y).setRadius(RADIUS).setActive(true).setVisible(true);
  }
}

window.game = new Phaser.Game({ width, height, backgroundColor: "#101828", banner: false, scene: Sky });
