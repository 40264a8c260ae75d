// Each test names a private or patched part of Schema or of Colyseus's serializer, and what this project assumes of it.

import { ClientState, SchemaSerializer } from "@colyseus/core";
import { $changes, $refId, $values, Decoder, Encoder, OPERATION, StateView, schema, t } from "@colyseus/schema";
import { afterEach, expect, test, vi } from "vitest";
import { ACK_AT, CLOCK_AT, TIMED_BIT, TIMED_HEADER_BYTES } from "../../shared/protocol/timed-frame.ts";

const Row = schema({ a: t.uint8().default(1), b: t.uint8().default(2), c: t.uint8().patchOnly().optional() }, "Row");
const State = schema({ text: t.string().default(""), rows: t.map(Row), hidden: t.map(Row).view() }, "State");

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
  expect(Array.from(synced().row[$values]).slice(0, 2)).toEqual([1, 2]);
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

test("ChangeTree.parentIndex is a record's index in its map, even once it has been deleted", () => {
  const { state, row } = synced();
  state.rows.delete("second");
  expect(row[$changes].parentIndex).toBe(1);
});

test("ChangeTree.encDescriptor.names lists the fields by index", () => {
  expect(synced().row[$changes].encDescriptor.names).toEqual(["a", "b", "c"]);
});

test("Encoder._resizeBuffer is what makes room, for sharedBuffer and for SchemaSerializer.fullEncodeBuffer", () => {
  const { state, serializer, encoder } = synced();
  const outgrown = [];
  encoder._resizeBuffer = (buffer, needed) => outgrown.push(buffer) && new Uint8Array(needed);
  state.text = "x".repeat(2 * Encoder.BUFFER_SIZE);
  encoder.encode();
  serializer.getFullState();
  expect(outgrown.map((buffer) => [encoder.sharedBuffer, serializer.fullEncodeBuffer].indexOf(buffer))).toEqual([0, 1]);
});

test("Root.remove is called for a deleted record, and leaves a 0 in Root.refCount", () => {
  const { state, encoder, row } = synced();
  const remove = vi.spyOn(encoder.root, "remove");
  state.rows.delete("second");
  expect(remove.mock.results).toEqual([{ type: "return", value: 0 }]);
  expect(encoder.root.refCount[row[$refId]]).toBe(0);
});

test("SchemaSerializer.needFullEncode makes the next full state a fresh one", () => {
  const { state, serializer, encoder } = synced();
  const text = () => {
    const decoder = new Decoder(new State());
    decoder.decode(serializer.getFullState(), { offset: 1 });
    return decoder.state.text;
  };
  text();
  state.text = "later";
  encoder.discardChanges();
  expect(text()).toBe("");
  serializer.needFullEncode = true;
  expect(text()).toBe("later");
});

test("StateView.isVisible decides what a full state holds", () => {
  const { state, serializer } = synced();
  state.hidden.set("in", new Row()).set("out", new Row());
  const view = new StateView();
  view.isVisible = (tree) => tree !== state.hidden.get("out")[$changes];
  const decoder = new Decoder(new State());
  decoder.decode(serializer.getFullState({ view }), { offset: 1 });
  expect([...decoder.state.hidden.keys()]).toEqual(["in"]);
});

test("a timed frame has the room's clock, and then the acknowledgement", () => {
  const { serializer } = synced();
  const client = { state: ClientState.JOINED };
  const frame = Buffer.from(serializer.getFullState(client, { sNow: 77 }));
  expect([frame[0] & TIMED_BIT, frame.readUInt32LE(CLOCK_AT), frame.readUInt32LE(ACK_AT)]).toEqual([TIMED_BIT, 77, 0]);
  expect(frame.length - TIMED_HEADER_BYTES).toBe(serializer.getFullState(client).length - 1);
});
