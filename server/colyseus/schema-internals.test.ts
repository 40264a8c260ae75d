// Each test names a private or patched part of Schema or of Colyseus's serializer, and what this project assumes of it.

import { ClientState, SchemaSerializer } from "@colyseus/core";
import { $changes, $refId, Decoder, Encoder, OPERATION, Root, schema, TypeContext, t } from "@colyseus/schema";
import { afterEach, expect, test, vi } from "vitest";
import { forgetDeletedKeys, valuesOf } from "../../shared/protocol/schema-internals.ts";
import { ACK_AT, CLOCK_AT, TIMED_BIT, TIMED_HEADER_BYTES } from "../../shared/protocol/timed-frame.ts";

const Row = schema({ a: t.uint8().default(1), b: t.uint8().default(2), c: t.uint8().patchOnly().optional() }, "Row");
const State = schema({ text: t.string().default(""), rows: t.map(Row) }, "State");

function synced() {
  const state = new State();
  const serializer = new SchemaSerializer();
  serializer.reset(state);
  const row = new Row();
  state.rows.set("first", new Row()).set("second", row);
  return { state, serializer, encoder: serializer.encoder, row };
}

afterEach(() => vi.restoreAllMocks());

test("$refId is the id by which a patch switches to an object, after the byte 255", () => {
  const { encoder, row } = synced();
  encoder.discardChanges();
  row.b = 9;
  expect([...encoder.encode()]).toEqual([255, row[$refId], OPERATION.ADD | 1, 9]);
});

test("$values holds a record's fields by index", () => {
  expect(Array.from(valuesOf(synced().row)).slice(0, 2)).toEqual([1, 2]);
});

test("$changes is a tree whose has and forEachWithCtx give the fields changed since discardChanges", () => {
  const { encoder, row } = synced();
  const tree = row[$changes];
  expect(tree.isNew).toBe(true);
  encoder.discardChanges();
  expect([tree.isNew, tree.has()]).toEqual([false, false]);
  row.b = 9;
  const changes = [];
  tree.forEachWithCtx(changes, (list, index, operation) => list.push([index, operation]));
  expect([tree.has(), changes]).toEqual([true, [[1, OPERATION.ADD]]]);
});

test("ChangeTree.encDescriptor.names lists the fields by index", () => {
  expect(synced().row[$changes].encDescriptor.names).toEqual(["a", "b", "c"]);
});

test("Root.remove is called for a deleted record, and leaves a 0 in Root.refCount", () => {
  const { state, encoder, row } = synced();
  const remove = vi.spyOn(encoder.root, "remove");
  state.rows.delete("second");
  expect(remove.mock.results).toEqual([{ type: "return", value: 0 }]);
  expect(encoder.root.refCount[row[$refId]]).toBe(0);
});

test("a timed frame has the room's clock, and then the acknowledgement", () => {
  const { serializer } = synced();
  const client = { state: ClientState.JOINED };
  const frame = Buffer.from(serializer.getFullState(client, { sNow: 77 }));
  expect([frame[0] & TIMED_BIT, frame.readUInt32LE(CLOCK_AT), frame.readUInt32LE(ACK_AT)]).toEqual([TIMED_BIT, 77, 0]);
  expect(frame.length - TIMED_HEADER_BYTES).toBe(serializer.getFullState(client).length - 1);
});

test("Encoder._resizeBuffer is what makes room once sharedBuffer is outgrown", () => {
  const { state, encoder } = synced();
  encoder._resizeBuffer = vi.fn((_buffer, needed) => new Uint8Array(needed));
  state.text = "x".repeat(2 * Encoder.BUFFER_SIZE);
  expect(encoder.encode().length).toBeGreaterThan(state.text.length);
  expect(encoder._resizeBuffer.mock.calls.map(([buffer]) => buffer === encoder.sharedBuffer)).toEqual([true]);
});

test("ChangeTree.forEachLive and forEachChild list what a full state holds, without the patchOnly fields", () => {
  const { state, row } = synced();
  row.c = 3;
  const [live, children] = [[], []];
  row[$changes].forEachLive((index) => live.push(index));
  state.rows[$changes].forEachChild(({ ref }) => children.push(ref === row));
  expect([live, children]).toEqual([
    [0, 1],
    [false, true],
  ]);
});

test("ChangeTree.encDescriptor.encoder writes one operation, and counts on past the buffer's end", () => {
  const { state, encoder, row } = synced();
  const written = (ref, size) => {
    const [bytes, cursor, tree] = [new Uint8Array(size), { offset: 0 }, ref[$changes]];
    tree.encDescriptor.encoder(encoder, bytes, tree, 1, OPERATION.ADD, cursor, true, false);
    return [cursor.offset, ...bytes];
  };
  expect([written(row, 2), written(row, 1)]).toEqual([
    [2, OPERATION.ADD | 1, 2],
    [2, OPERATION.ADD | 1],
  ]);
  // A map's entry is the operation, its index, its key as a string, and the id of its value.
  expect(written(state.rows, 10)).toEqual([10, OPERATION.ADD, 1, 0xa6, ...Buffer.from("second"), row[$refId]]);
});

test("Root.add numbers an object from Root.nextUniqueId, unless it has a $refId already", () => {
  const state = new State();
  Object.defineProperty(state, $refId, { value: 0, writable: true });
  const root = new Root(TypeContext.cache(State));
  root.nextUniqueId = 50;
  new Encoder(state, root);
  expect([state[$refId], state.rows[$refId], root.nextUniqueId]).toEqual([0, 50, 51]);
});

test("MapSchema.journal.indexByKey keeps a decoded map's deleted keys, and can be made again from keyByIndex", () => {
  const { state, encoder } = synced();
  const decoder = new Decoder(new State());
  const patch = () => {
    decoder.decode(encoder.encode());
    encoder.discardChanges();
  };
  patch();
  state.rows.delete("first");
  patch();
  const keys = () => Object.keys(decoder.state.rows.journal.indexByKey);
  expect(keys()).toEqual(["first", "second"]);
  forgetDeletedKeys(decoder.state.rows);
  expect(keys()).toEqual(["second"]);
});
