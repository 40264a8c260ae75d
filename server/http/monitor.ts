import { createHash, timingSafeEqual } from "node:crypto";
import { type RequestHandler, Router } from "express";
import { monitorSeesOurRooms } from "../colyseus/room-monitor.ts";
import type { AddressLimits } from "../guards/limits.ts";
import { Refusal } from "../guards/refusal.ts";

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** The Colyseus monitor at /monitor/, behind a password with any user name. It can call any method of any room. */
export async function monitorRoutes(password: string, limits: AddressLimits): Promise<Router> {
  const { monitor } = await import("@colyseus/monitor");
  if (!monitorSeesOurRooms()) {
    throw new Error(
      "the monitor cannot work, since npm gave it another copy of @colyseus/core than wrapworld's: " +
        "depend on the version that wrapworld does, or leave out --monitor-password",
    );
  }
  const expected = digest(password);

  const guard: RequestHandler = async (request, response, next) => {
    // Guesses are limited as joins are, and counted before the answer shows whether they were right.
    await limits.spend("joins", limits.addresses.of(request));
    const credentials = Buffer.from(/^Basic (.+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "", "base64");
    if (!timingSafeEqual(digest(credentials.toString().replace(/^[^:]*:/, "")), expected)) {
      response.set("WWW-Authenticate", 'Basic realm="wrapworld monitor", charset="UTF-8"');
      throw new Refusal("token-needed", "The monitor needs its password.");
    }
    // The monitor acts on GET requests, and a browser that knows the password sends it for any site's link.
    const site = request.headers["sec-fetch-site"];
    if (site === "cross-site" || site === "same-site") {
      throw new Refusal("origin-not-allowed", "Open the monitor by typing its address.");
    }
    response.set("X-Frame-Options", "DENY");
    // The monitor's own redirect is absolute, which loses a proxy's path prefix.
    if (request.originalUrl.split("?")[0] === "/monitor") response.redirect("monitor/");
    else next();
  };
  return Router().use("/monitor", guard, monitor() as unknown as RequestHandler);
}
