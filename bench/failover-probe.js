// Loaded into a node under test. It answers each message with the megabytes that its heap holds after a collection.
process.on("message", () => {
  globalThis.gc();
  // Buffers are freed only after the collection that finds them dead.
  setTimeout(() => {
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    process.send((heapUsed + external) / 1e6);
  }, 100);
});
