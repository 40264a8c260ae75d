import type { MapArt } from "../../../shared/map/tile-art.ts";

type Picture = ImageBitmap | HTMLCanvasElement;

export function createContext(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // Thousands of small copies are quickest in software, and the result goes to the GPU once.
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("this browser has no 2D canvas");
  return context;
}

/** A copy of an image in which `change` has seen each pixel, as the index of its red byte. */
function recolour(image: Picture, change: (bytes: Uint8ClampedArray, at: number) => void): Picture {
  const context = createContext(image.width, image.height);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.width, image.height);
  const bytes = pixels.data;
  for (let at = 0; at < bytes.length; at += 4) change(bytes, at);
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}

async function fetchImage(url: URL, transparent: number[] | null): Promise<Picture> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  // Tiled shows an image's bytes as they are, and a transparent colour has to match them exactly.
  const image = await createImageBitmap(await response.blob(), { colorSpaceConversion: "none" });
  if (!transparent) return image;
  const [red, green, blue] = transparent;
  return recolour(image, (bytes, at) => {
    if (bytes[at] === red && bytes[at + 1] === green && bytes[at + 2] === blue) bytes[at + 3] = 0;
  });
}

/** A map's images, with a copy of each for every tint that a layer gives it. */
export class ArtImages {
  readonly #images: Picture[];
  readonly #tinted = new Map<number[], Picture[]>();

  private constructor(images: Picture[]) {
    this.#images = images;
  }

  static async load(base: URL, { images }: MapArt): Promise<ArtImages> {
    return new ArtImages(
      await Promise.all(images.map(({ address, transparent }) => fetchImage(new URL(address, base), transparent))),
    );
  }

  tinted(index: number, tint: number[]): Picture {
    if (tint[0] === 1 && tint[1] === 1 && tint[2] === 1) return this.#images[index];
    const copies = this.#tinted.get(tint) ?? [];
    this.#tinted.set(tint, copies);
    copies[index] ??= recolour(this.#images[index], (bytes, at) => {
      for (let channel = 0; channel < 3; channel++) bytes[at + channel] *= tint[channel];
    });
    return copies[index];
  }
}
