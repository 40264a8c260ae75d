// Draws the docs' pictures with the project's own code.
import { writeFileSync } from "node:fs";
import { PICTURES, PICTURES_FOLDER } from "./pictures.ts";

for (const [file, draw] of Object.entries(PICTURES)) writeFileSync(new URL(file, PICTURES_FOLDER), draw());
console.log(`Drew ${Object.keys(PICTURES).length} pictures in docs/pictures/.`);
