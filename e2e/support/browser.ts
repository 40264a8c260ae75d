import { chromium } from "playwright-core";
import { pathOf } from "./programs.ts";

export function launchBrowser(args = []) {
  return chromium.launch({
    executablePath: pathOf("chromium"),
    // Software WebGL, and none of the browser's own traffic.
    args: [
      "--disable-gpu",
      "--enable-unsafe-swiftshader",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...args,
    ],
  });
}
