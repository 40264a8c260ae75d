import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import type { Cluster } from "../cluster/cluster.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import { Matchmaker } from "../matchmaking/matchmaker.ts";
import { crossOrigin, securityHeaders } from "./headers.ts";
import { mapRoutes } from "./map-art.ts";
import { matchmakingRoutes } from "./matchmaking.ts";
import { modeFileRoutes } from "./mode-files.ts";
import { monitorRoutes } from "./monitor.ts";
import { ownRoutes } from "./own-routes.ts";
import { pageRoutes } from "./page.ts";

/** A scrape takes milliseconds, so it counts as this many requests. */
const SCRAPE_COST = 20;

/** Counts each request, and the bytes of its answer, against the address that it came from. */
function metered({ limits, log }: Host, cost: number): RequestHandler {
  const counted = new WeakSet<object>();
  let warned = false;
  return async (request, response, next) => {
    // A request that the host's routes passed on has been counted.
    if (counted.has(request)) return next();
    counted.add(request);
    const { socket, headers } = request;
    const address = limits.addresses.of(request);
    if (!warned && headers["x-forwarded-for"] && !limits.addresses.isProxy(socket.remoteAddress ?? "")) {
      warned = true;
      log.warn({ peer: socket.remoteAddress }, "X-Forwarded-For is ignored: if this is your proxy, set --trust-proxy");
    }
    const bytesBefore = socket.bytesWritten;
    response.once("close", () => {
      // A socket that was destroyed may have lost its count.
      const bytes = socket.bytesWritten - bytesBefore;
      if (bytes > 0) limits.downloaded(address, bytes);
    });
    await limits.spend("requests", address, cost);
    next();
  };
}

/** Answers with a named reason, and never with a stack or a library's message, which may quote the request. */
function answerError({ log, metrics }: Host): ErrorRequestHandler {
  return (error, request, response, _next) => {
    let refusal = Refusal.from(error);
    if (!refusal && error?.status >= 400 && error.status < 500) {
      refusal = new Refusal("bad-request", error.status === 413 ? "The request is too large." : undefined);
    }
    if (!refusal) log.error({ err: error }, "a request failed");
    const { code, reason, message, retryAfterSeconds } = refusal ?? new Refusal("unavailable");
    metrics.refused(reason);
    log.debug({ reason }, "request refused");
    if (response.headersSent) return void request.socket.destroy();
    if (retryAfterSeconds) response.set("Retry-After", String(retryAfterSeconds));
    response.status(code).set("Cache-Control", "no-store").type("json").json({ code, reason, error: message });
  };
}

/** Every HTTP route of a node. `beforeScrape` brings lazily counted metrics up to date. */
export async function createApp(host: Host, cluster: Cluster, beforeScrape: () => void): Promise<Express> {
  const { settings, metrics } = host;
  const readiness = (): string => {
    if (host.closing) return "closing";
    return cluster.connected ? "ok" : "redis is unreachable";
  };
  const app = express().disable("x-powered-by").use(securityHeaders(settings.origins));

  // Probes come before the limits, which must never get a healthy node restarted.
  app.get("/healthz", (_request, response) => void response.type("text").send("ok\n"));
  app.get("/readyz", (_request, response) => {
    const answer = readiness();
    response
      .status(answer === "ok" ? 200 : 503)
      .type("text")
      .send(`${answer}\n`);
  });
  app.get("/metrics", metered(host, SCRAPE_COST), async (_request, response) => {
    beforeScrape();
    metrics.ready.set(readiness() === "ok" ? 1 : 0);
    const { type, text } = await metrics.scrape();
    response.set("Content-Type", type).end(text);
  });
  if (settings.monitorPassword) app.use(await monitorRoutes(settings.monitorPassword, host.limits));

  const meter = metered(host, 1);
  const { addOwnRoutes: add, log } = host;
  if (add) app.use(await ownRoutes({ add, meter, trustProxy: settings.trustProxy, log }));
  app.use(crossOrigin(settings.origins), meter, modeFileRoutes(host.modeFiles));
  app.use(matchmakingRoutes(host, new Matchmaker(host, cluster)), mapRoutes(host.maps), host.replays.routes());
  app.use(
    pageRoutes(settings.page),
    (_request, response) => void response.status(404).type("text").send("not found\n"),
  );
  return app.use(answerError(host));
}
