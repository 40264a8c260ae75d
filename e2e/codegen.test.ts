// Runs the real schema-codegen as docs/protocol.md says to. It needs TypeScript 6, so the pair is installed apart.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Metadata } from "@colyseus/schema";
import { afterAll, beforeAll, expect, test } from "vitest";
import { InputMessage } from "../shared/protocol/input.ts";
import * as state from "../shared/protocol/state.ts";
import { ROOT, run, scratch } from "./support/cli.ts";

const FILES = ["shared/protocol/state.ts", "shared/protocol/input.ts"];
const SCHEMAS = Object.entries({ ...state, InputMessage }).filter(([, value]) => typeof value === "function");
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const folder = scratch();

beforeAll(async () => {
  const packages = [`@colyseus/schema@${manifest.dependencies["@colyseus/schema"]}`, "typescript@6.0.3"];
  const flags = ["--prefix", folder.path, "--prefer-offline", "--no-audit", "--no-fund"];
  expect(await run(["install", ...flags, ...packages], { command: ["npm"], cwd: folder.path })).toMatchObject({
    code: 0,
  });
}, 120_000);
afterAll(folder.remove);

/** A field's type as "number", "ref MapState", "map string" or "quantized MIN MAX BITS". */
function describeType(type) {
  if (typeof type === "string") return type;
  if (typeof type === "function") return `ref ${type.name}`;
  if (type.quantized) return `quantized ${type.quantized.min} ${type.quantized.max} ${type.quantized.bits}`;
  const [[kind, child]] = Object.entries(type);
  return `${kind} ${child.name ?? child}`;
}

const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
/** The kind, and then a range or the last type that is named. */
const typeIn = (text) => {
  const [kind] = /\w+/.exec(text);
  const rest = kind === "quantized" ? text.match(/-?\d[\d.]*/g).slice(0, 3) : text.match(/\w+/g).slice(1).slice(-1);
  return [kind, ...rest].join(" ");
};

const LANGUAGES = [
  {
    language: "csharp",
    extension: "cs",
    read: (text) =>
      matches(text, /Type\((\d+), (.*)\)\]\s+public \S+ @?(\w+) =/g).map(([index, type, name], at) => {
        expect(Number(index)).toBe(at);
        return [name, typeIn(type)];
      }),
  },
  {
    language: "haxe",
    extension: "hx",
    read: (text) => matches(text, /@:type\((.*)\)\s+public var (\w+?)_?:/g).map(([type, name]) => [name, typeIn(type)]),
  },
  {
    language: "lua",
    extension: "lua",
    read(text) {
      const types = new Map(matches(text, /\["(\w+)"\] = (.*),/g));
      const names = JSON.parse(`[${types.get("_fields_by_index").slice(1, -1)}]`);
      return names.map((name) => [name, typeIn(types.get(name).replace(/^(?=[A-Z])/, "ref "))]);
    },
  },
  {
    language: "gdscript",
    extension: "gd",
    // The generator leaves out the range of a quantized field.
    expected: (type) => type.replace(/^quantized.*/, "quantized"),
    read: (text) =>
      matches(text, /Field\.new\("(\w+)", (.*)\),?/g).map(([name, type]) => [
        name,
        type.replace(/Colyseus\.Schema\.(\w+)/g, (_, word) => word.toLowerCase()).replace(/[",]/g, ""),
      ]),
  },
];

test("the package ships the schema files", () => {
  expect(manifest.files).toEqual(expect.arrayContaining(FILES));
});

test.each(LANGUAGES)("the generated $language has the server's fields, types and order", async (target) => {
  const { language, extension, read, expected = (type) => type } = target;
  const command = [process.execPath, join(folder.path, "node_modules/@colyseus/schema/bin/schema-codegen")];
  const output = join(folder.path, language);
  const result = await run([...FILES, `--${language}`, "--output", output], { command });
  expect(result).toMatchObject({ code: 0, stderr: "" });
  expect(result.stdout.match(/generated:/g)).toHaveLength(SCHEMAS.length);
  for (const [name, Type] of SCHEMAS) {
    const fields = Object.entries(Metadata.getFields(Type)).map(([field, type]) => [
      field,
      expected(describeType(type)),
    ]);
    expect(read(readFileSync(join(output, `${name}.${extension}`), "utf8")), name).toEqual(fields);
  }
});
