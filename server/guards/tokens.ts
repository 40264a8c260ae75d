import { errors, jwtVerify } from "jose";
import { Refusal } from "./refusal.ts";

const CLOCK_TOLERANCE_SECONDS = 5;

/** What the host's own site says of a token's bearer. */
export interface Claims {
  name?: string;
  userId?: string;
  options?: unknown;
}

/** Checks the token in an Authorization header. */
export async function checkToken(secret: string, authorization = ""): Promise<Claims> {
  const token = /^Bearer (.+)$/i.exec(authorization)?.[1];
  if (!token) throw new Refusal("token-needed");
  try {
    const { payload } = await jwtVerify(token, Buffer.from(secret), {
      algorithms: ["HS256"],
      requiredClaims: ["exp"],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    });
    const { name, sub, options } = payload;
    // The standard wants text, but many sites sign a row's number.
    const userId = typeof sub === "string" || typeof sub === "number" ? String(sub) : undefined;
    return { name: typeof name === "string" ? name : undefined, userId, options };
  } catch (error) {
    const fault = error instanceof errors.JWTExpired ? "has expired" : "is not valid";
    throw new Refusal("token-needed", `The token ${fault}. Join again from the host's own site.`);
  }
}
