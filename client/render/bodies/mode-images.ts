import { CanvasSource, Texture } from "pixi.js";
import { modeImagePath } from "../../../shared/protocol/mode-files.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import { createPen, type Pen } from "../canvas.ts";
import type { SpriteLook } from "../sprite-pool.ts";

/** A larger picture is shrunk to this, and pixel art is enlarged towards it, so that it stays crisp. */
const MAX_SIDE_PX = 512;
const PIXEL_ART_SIDE_PX = 64;
/** In a grey picture, no visible pixel's red, green and blue differ by more than this. */
const GREY_SPREAD = 40;

export interface ModeImage {
  texture: Texture;
  /** A grey picture takes its body's colour. Any other keeps its own. */
  grey: boolean;
}

function isGrey(pen: Pen): boolean {
  const { data } = pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height);
  for (let at = 0; at < data.length; at += 4) {
    const [red, green, blue, alpha] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
    if (alpha > 127 && Math.max(red, green, blue) - Math.min(red, green, blue) > GREY_SPREAD) return false;
  }
  return true;
}

async function loadImage(url: URL): Promise<ModeImage> {
  const picture = Object.assign(new Image(), { src: url.href });
  await picture.decode();
  const side = Math.max(picture.width, picture.height);
  const zoom = side <= PIXEL_ART_SIDE_PX ? 4 : Math.min(1, MAX_SIDE_PX / side);
  const pen = createPen(Math.ceil(picture.width * zoom), Math.ceil(picture.height * zoom));
  pen.imageSmoothingEnabled = zoom < 1;
  pen.drawImage(picture, 0, 0, pen.canvas.width, pen.canvas.height);
  const source = new CanvasSource({ resource: pen.canvas, autoGenerateMipmaps: true });
  return { texture: new Texture({ source }), grey: isGrey(pen) };
}

/** How to draw a picture so that its longer side spans a body. */
export function imageLook({ texture, grey }: ModeImage, radius: number, color: number): SpriteLook {
  const unitsPerPixel = (2 * radius) / Math.max(texture.width, texture.height);
  return {
    width: texture.width * unitsPerPixel,
    height: texture.height * unitsPerPixel,
    tint: grey ? color : 0xffffff,
  };
}

/** A mode's own pictures, by file name. Until one has loaded, and if it never does, its body keeps the plain shape. */
export class ModeImages {
  readonly #images = new Map<string | undefined, ModeImage>();
  #destroyed = false;

  /** Rejects if any picture fails. The others are still used. */
  async load(serverUrl: string, { name, image, things = {} }: Rules): Promise<void> {
    const files = new Set([image, ...Object.values(things).map((look) => look.image)]);
    const loading = [...files].map(async (file) => {
      if (!file) return;
      this.#images.set(file, await loadImage(new URL(modeImagePath(name, file), serverUrl)));
      if (this.#destroyed) this.destroy();
    });
    await Promise.all(loading);
  }

  get(file: string | undefined): ModeImage | undefined {
    return this.#images.get(file);
  }

  destroy(): void {
    this.#destroyed = true;
    for (const { texture } of this.#images.values()) texture.destroy(true);
    this.#images.clear();
  }
}
