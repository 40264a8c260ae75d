import { Container, Sprite, type Texture } from "pixi.js";
import type { Point, Rect } from "../../shared/space/vector.ts";

export interface SpriteLook {
  /** In units. */
  width: number;
  height?: number;
  rotation?: number;
  /** Radians by which the vertical axis leans, anticlockwise. */
  skew?: number;
  tint?: number;
  alpha?: number;
}

/** Lets a layer list its sprites afresh for each frame, while the same objects stay in the scene graph. */
export class SpritePool {
  readonly container = new Container<Sprite>();
  #used = 0;

  constructor(blendMode: "normal" | "add" = "normal") {
    this.container.blendMode = blendMode;
  }

  /** Places a sprite by its centre. */
  put(texture: Texture, { x, y }: Point, look: SpriteLook): Sprite {
    const { width, height = width, rotation = 0, skew = 0, tint = 0xffffff, alpha = 1 } = look;
    const sprite = this.container.children[this.#used++] ?? this.container.addChild(new Sprite({ anchor: 0.5 }));
    sprite.texture = texture;
    sprite.position.set(x, y);
    sprite.scale.set(width / texture.width, height / texture.height);
    sprite.rotation = rotation;
    sprite.skew.x = skew;
    sprite.alpha = alpha;
    sprite.visible = true;
    if (sprite.tint !== tint) sprite.tint = tint;
    return sprite;
  }

  cover(texture: Texture, { x, y, width, height }: Rect, tint?: number, alpha?: number): void {
    if (width > 0 && height > 0)
      this.put(texture, { x: x + width / 2, y: y + height / 2 }, { width, height, tint, alpha });
  }

  /** Ends the frame, hiding the sprites that it did not use. */
  flush(): void {
    const { children } = this.container;
    for (let at = this.#used; at < children.length && children[at].visible; at++) children[at].visible = false;
    this.#used = 0;
  }
}
