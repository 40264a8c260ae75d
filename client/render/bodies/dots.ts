import { Container, Particle, ParticleContainer, type Texture } from "pixi.js";
import type { ThingLook } from "../../../shared/sim/rules.ts";
import type { DrawnThing } from "../../net/frame.ts";
import { copiesOf, type View } from "../view.ts";
import { DOT_ART_SPAN, smallThingTexture } from "./thing-art.ts";

/** Things up to this radius are dots, unless they have art of their own. */
const MAX_DOT_RADIUS = 8;
const MIN_RADIUS_PX = 1.2;
const SHAPES_WITH_ART: ThingLook["shape"][] = ["rock", "ball", "goal"];

export function isDot({ radius }: DrawnThing, { shape, image, pointer }: ThingLook): boolean {
  return radius <= MAX_DOT_RADIUS && !image && !pointer && !SHAPES_WITH_ART.includes(shape);
}

interface Batch {
  container: ParticleContainer;
  texture: Texture;
  /** Kept from frame to frame; the container lists only those in use. */
  particles: Particle[];
  used: number;
}

/** Small things, which may come in thousands: one draw call for each shape, and no object in the scene graph for each. */
export class Dots {
  readonly container = new Container();
  readonly #batches = new Map<ThingLook["shape"], Batch>();

  put(view: View, thing: DrawnThing, shape: ThingLook["shape"], tint: number): void {
    const batch = this.#batches.get(shape) ?? this.#createBatch(shape);
    const { texture, particles } = batch;
    const width = Math.max(thing.radius, MIN_RADIUS_PX / view.scale) * DOT_ART_SPAN;
    for (const { x, y } of copiesOf(view, thing, width / 2)) {
      particles[batch.used] ??= new Particle({ texture, anchorX: 0.5, anchorY: 0.5 });
      const particle = particles[batch.used];
      batch.container.particleChildren[batch.used++] = particle;
      // These go to the GPU as float32, so they are given from the corner of the screen.
      particle.x = x - view.viewport.x;
      particle.y = y - view.viewport.y;
      particle.scaleX = particle.scaleY = width / texture.width;
      if (particle.tint !== tint) particle.tint = tint;
    }
  }

  flush({ viewport }: View): void {
    this.container.position.set(viewport.x, viewport.y);
    for (const batch of this.#batches.values()) {
      batch.container.particleChildren.length = batch.used;
      batch.container.update();
      batch.used = 0;
    }
  }

  #createBatch(shape: ThingLook["shape"]): Batch {
    const texture = smallThingTexture(shape);
    const container = this.container.addChild(new ParticleContainer({ texture }));
    const batch = { container, texture, particles: [], used: 0 };
    this.#batches.set(shape, batch);
    return batch;
  }
}
