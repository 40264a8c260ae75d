import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A link to a local server that a test can break. */
export async function tcpProxy(serverUrl) {
  const links = new Set();
  let mode = "pass";
  let held = [];
  let farUrl = serverUrl;

  const server = createServer((near) => {
    if (mode === "refuse") return void near.destroy();
    const far = connect(Number(new URL(farUrl).port), "127.0.0.1");
    const link = { sockets: [near, far], dead: false };
    links.add(link);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const relay = (action) => link.dead || (mode === "hold" && from === far ? held.push({ link, action }) : action());
      from.setNoDelay().on("error", () => {});
      from.on("data", (bytes) => relay(() => to.write(bytes)));
      from.on("close", () => relay(() => to.end()));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  function cut() {
    for (const link of links) {
      link.dead = true;
      for (const socket of link.sockets) socket.destroy();
    }
    links.clear();
  }
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Ends every connection, and both ends know. */
    cut,
    /** Every open connection goes silent for good, and neither end is told. New ones work. */
    strand() {
      for (const link of links) link.dead = true;
    },
    /** Ends every connection for the client, and leaves it half open for the server. */
    cutNearEnd() {
      for (const link of links) {
        link.dead = true;
        link.sockets[0].destroy();
      }
    },
    /** Keeps back whatever either end sends on the open connections, until `mend`. */
    freeze() {
      for (const link of links) for (const socket of link.sockets) socket.pause();
    },
    /** New connections go to another server, as when a name has moved. */
    redirect(url) {
      farUrl = url;
    },
    /** Ends every connection and refuses new ones, until `mend`. */
    unplug() {
      mode = "refuse";
      cut();
    },
    /** Keeps back whatever the server sends, until `mend`. */
    hold() {
      mode = "hold";
    },
    /** How many connections have something kept back. */
    get heldCount() {
      return new Set(held.map(({ link }) => link)).size;
    },
    mend() {
      mode = "pass";
      for (const { action } of held) action();
      held = [];
      for (const link of links) for (const socket of link.sockets) socket.resume();
    },
    close() {
      server.close();
      cut();
    },
  };
}
