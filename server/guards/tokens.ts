import { errors, jwtVerify } from "jose";
import { Refusal } from "./refusal.ts";

const CLOCK_TOLERANCE_SECONDS = 5;

/** Checks the token in an Authorization header, and gives the name that it fixes for its bearer, if any. */
export async function checkToken(secret: string, authorization = ""): Promise<{ name?: string }> {
  const token = /^Bearer (.+)$/i.exec(authorization)?.[1];
  if (!token) throw new Refusal("token-needed");
  try {
    const { payload } = await jwtVerify(token, Buffer.from(secret), {
      algorithms: ["HS256"],
      requiredClaims: ["exp"],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    });
    return typeof payload.name === "string" ? { name: payload.name } : {};
  } catch (error) {
    const fault = error instanceof errors.JWTExpired ? "has expired" : "is not valid";
    throw new Refusal("token-needed", `The token ${fault}. Join again from the host's own site.`);
  }
}
