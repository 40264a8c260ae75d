// Replaces Pixi's generated code with plain functions, so that the page needs no `unsafe-eval`.
import "pixi.js/unsafe-eval";
import { type Container, Ticker, WebGLRenderer } from "pixi.js";
import { optional } from "../optional.ts";
import type { ScreenSize } from "./camera.ts";
import { SPACE_COLOR } from "./palette.ts";

/** More than this costs frames, for a gain that nobody sees. */
const MAX_DENSITY = 3;
const MAX_PIXELS = 3840 * 2160;

/** The canvas and its WebGL context, which the page makes once and keeps. */
export class Stage {
  /** WebGL is being emulated on the CPU, where each frame is dear. */
  readonly software: boolean;
  readonly #renderer: WebGLRenderer;

  private constructor(renderer: WebGLRenderer) {
    const { gl } = renderer;
    const unmasked = optional(() => gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL);
    const name = gl.getParameter(unmasked ?? gl.RENDERER);
    this.#renderer = renderer;
    this.software = /swiftshader|llvmpipe|software|basic render/i.test(String(name));
    if (!this.software) return;
    // Emulated, a shader that picks among many textures pays for all of them at each pixel.
    const batchSingly = (): void => {
      renderer.limits.maxBatchableTextures = 1;
    };
    batchSingly();
    renderer.canvas.addEventListener("webglcontextrestored", batchSingly);
  }

  /** Rejects where the browser has no WebGL. */
  static async create(): Promise<Stage> {
    const renderer = new WebGLRenderer();
    // Every edge is in a filtered texture, so multisampling would add nothing. Input is the page's, not Pixi's.
    await renderer.init({ background: SPACE_COLOR, antialias: false, skipExtensionImports: true });
    // Pixi's housekeeping would otherwise ask for frames even in the lobby.
    Ticker.system.stop();
    return new Stage(renderer);
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.canvas;
  }

  get contextLost(): boolean {
    return this.#renderer.gl.isContextLost();
  }

  /** Matches the canvas to its size on the page and to the screen's density, and returns that density. */
  fit({ width, height }: ScreenSize): number {
    const density = Math.min(devicePixelRatio, MAX_DENSITY, Math.sqrt(MAX_PIXELS / (width * height)));
    const renderer = this.#renderer;
    const size = [Math.round(width * density), Math.round(height * density)] as const;
    if (renderer.width !== size[0] || renderer.height !== size[1]) renderer.resize(...size);
    return density;
  }

  /** `root` is in device pixels. */
  render(root: Container): void {
    Ticker.system.update();
    if (!this.contextLost) this.#renderer.render(root);
  }
}
