import type { RequestHandler } from "express";
import { checkOrigin } from "../guards/origins.ts";

const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data: blob:",
  "media-src 'self' data: blob:",
  "worker-src 'self' blob:",
  // A room's socket may be on another node's public address.
  "connect-src 'self' ws: wss: data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
];

/** With a list of origins, only those may also put the page in a frame. */
export function securityHeaders(origins: readonly string[] | undefined): RequestHandler {
  const framing = origins ? [["frame-ancestors 'self'", ...origins].join(" ")] : [];
  const policy = [...POLICY, ...framing].join("; ");
  return (request, response, next) => {
    // `debug=1` is for test drivers, which poll the page by evaluating strings in it.
    const scripts = request.query.debug === "1" ? "'self' 'unsafe-eval'" : "'self'";
    response.set({
      "Content-Security-Policy": `script-src ${scripts}; ${policy}`,
      "X-Content-Type-Options": "nosniff",
      // The page's address may hold an invitation or a token.
      "Referrer-Policy": "same-origin",
    });
    next();
  };
}

/** Lets pages on other origins read the answers, refusals included, and then refuses those that are not allowed. */
export function crossOrigin(origins: readonly string[] | undefined): RequestHandler {
  return (request, response, next) => {
    const { origin } = request.headers;
    response.vary("Origin");
    // The SDK always sends credentials, which rules out `*`. No route behind this handler reads a cookie.
    if (origin) response.set({ "Access-Control-Allow-Origin": origin, "Access-Control-Allow-Credentials": "true" });
    if (request.method !== "OPTIONS") {
      checkOrigin(request, origins);
      return next();
    }
    response.set({
      "Access-Control-Allow-Methods": "GET, POST",
      "Access-Control-Allow-Headers": "Authorization, Content-Type",
      "Access-Control-Max-Age": "7200",
    });
    response.status(204).end();
  };
}
