import { defineMode } from "../toolkit.ts";

export const roam = defineMode({
  name: "roam",
  description: "Fly freely. Leave by one edge and arrive by the other.",
  endless: true,
});
