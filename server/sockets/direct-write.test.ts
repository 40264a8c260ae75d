import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { writeDirectly } from "./direct-write.ts";

async function connected() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const far = connect(server.address().port, "127.0.0.1");
  const [near] = await once(server, "connection");
  onTestFinished(() => {
    for (const socket of [near, far]) socket.destroy();
    server.close();
  });
  return { near, far };
}

const word = Buffer.from("(hello)");

test.skipIf(process.platform === "win32")("Socket._handle.fd is a descriptor that can be written to", async () => {
  const { near, far } = await connected();
  expect(writeDirectly(near, word, 1, 6)).toBe(5);
  expect(String((await once(far, "data"))[0])).toBe("hello");
});

test("nothing overtakes bytes that are waiting, or goes to a socket that has closed", async () => {
  const { near } = await connected();
  near.cork();
  near.write("first");
  expect(writeDirectly(near, word, 1, 6)).toBe(0);
  near.destroy();
  expect(writeDirectly(near, word, 1, 6)).toBe(0);
});
