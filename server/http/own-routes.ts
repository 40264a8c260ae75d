import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import type { Logger } from "pino";

/** The paths of the game's own routes, of which the host's middleware never hears. */
const GAME_PATHS = /^\/(?:matchmake|api\/(?:rooms|options|replays|modes|map-art|map-picture))(?:\/|$)/i;
const POLICY = "Content-Security-Policy";

/** Express's own handler would send the stack. */
function answerError(log: Logger): ErrorRequestHandler {
  return (err, request, response, _next) => {
    const isClientsFault = err?.status >= 400 && err.status < 500;
    if (!isClientsFault) log.error({ err }, "a route of the host's failed");
    if (response.headersSent) request.socket.destroy();
    else response.sendStatus(isClientsFault ? err.status : 500);
  };
}

interface OwnRoutes {
  /** The `express` option of `createServer`. */
  add(app: Express): unknown;
  /** Counts a request against its address. */
  meter: RequestHandler;
  trustProxy: string[];
  log: Logger;
}

/**
 * The host's routes, in an app of their own. They may read cookies, so they must come before the game's CORS headers,
 * which let any site read an answer. What they do not answer goes on to the page.
 */
export async function ownRoutes({ add, meter, trustProxy, log }: OwnRoutes): Promise<RequestHandler> {
  const app = express().disable("x-powered-by").set("trust proxy", trustProxy);
  await add(app);
  app.use(answerError(log));
  const router = express.Router().use(meter, (request, response, next) => {
    // The policy was written for the stock page.
    const policy = String(response.getHeader(POLICY));
    response.removeHeader(POLICY);
    app(request, response, () => {
      if (!response.headersSent) response.setHeader(POLICY, policy);
      next();
    });
  });
  return (request, response, next) => (GAME_PATHS.test(request.path) ? next() : router(request, response, next));
}
