import { expect, test, vi } from "vitest";
import { TimedStates } from "./timed-states.ts";

function watched() {
  const states = new TimedStates();
  const log = [];
  for (const event of ["active", "inactive"]) states.on(event, () => log.push(event));
  return { states, log, note: (data) => log.push(data) };
}

test("is active while any started state has not stopped, with an event only at each change", () => {
  const { states, log } = watched();
  expect([states.isActive, states.isPaused, states.activeTokens]).toEqual([false, false, []]);
  const [a, b] = [states.start("a", 5), states.start("b", 5)];
  expect(states.activeTokens.map(({ data }) => data)).toEqual(["a", "b"]);
  states.stop(a);
  expect([states.isActive, states.activeTokens, log]).toEqual([true, [b], ["active"]]);
  states.stop(b);
  states.update(10);
  expect([states.isActive, log]).toEqual([false, ["active", "inactive"]]);
  states.start("c");
  expect(log).toEqual(["active", "inactive", "active"]);
});

test("a state with no maxTime never times out", () => {
  const { states, log, note } = watched();
  states.start("for ever", undefined, note);
  states.update(Number.MAX_VALUE);
  states.update(Number.MAX_VALUE);
  expect([states.isActive, log]).toEqual([true, ["active"]]);
});

test("stop throws for a token that is missing, foreign, stopped or timed out, and changes nothing", () => {
  const states = new TimedStates();
  const [kept, stopped, timedOut] = [states.start(0), states.start(0), states.start(0, 1)];
  states.stop(stopped);
  states.update(1);
  for (const token of [undefined, null, new TimedStates().start(0), { ...kept }, stopped, timedOut]) {
    expect(() => states.stop(token)).toThrow(/token/);
  }
  expect(states.activeTokens).toEqual([kept]);
});

test("update stops a state when its time is up and calls it back once; stop does not call back", () => {
  const states = new TimedStates();
  const callback = vi.fn();
  const token = states.start("shield", 2, callback);
  states.stop(states.start("stopped", 1, callback));
  states.update(1.5);
  expect([token.remaining, callback.mock.calls]).toEqual([0.5, []]);
  states.update(0.5);
  expect([states.isActive, callback.mock.calls]).toEqual([false, [["shield"]]]);
  states.update(9);
  expect(callback).toHaveBeenCalledTimes(1);
});

test("states that run out in one update end soonest first", () => {
  const { states, log, note } = watched();
  for (const time of [3, 1, 9, 2]) states.start(time, time, note);
  states.update(5);
  expect(log).toEqual(["active", 1, 2, 3]);
});

test.each([
  [1, 0.1, 10],
  [1, 1 / 30, 30],
  [5, 1 / 30, 150],
  [2, 1 / 60, 120],
])("a state of %d ends on time in steps of %d, which do not add up exactly", (maxTime, dt, updates) => {
  const states = new TimedStates();
  states.start("a", maxTime);
  for (let update = 1; update < updates; update++) states.update(dt);
  expect(states.isActive).toBe(true);
  states.update(dt);
  expect(states.isActive).toBe(false);
});

test("a later listener hears the changes in order when an earlier one starts a state", () => {
  const states = new TimedStates();
  const log = [];
  states.on("inactive", () => states.start("again"));
  for (const event of ["active", "inactive"]) states.on(event, () => log.push(event));
  states.stop(states.start("a"));
  expect([states.isActive, log]).toEqual([true, ["active", "inactive", "active"]]);
});

test("pause freezes time, for states started during it too, and unpause does not catch up", () => {
  const states = new TimedStates();
  states.start("before", 2);
  states.pause();
  states.pause();
  states.start("during", 3);
  states.update(100);
  expect([states.isPaused, states.isActive]).toEqual([true, true]);
  states.unpause();
  states.update(1);
  expect([states.isPaused, states.activeTokens.map(({ remaining }) => remaining)]).toEqual([false, [1, 2]]);
});

test("a callback may start a state, which gets all of its time", () => {
  const states = new TimedStates();
  const again = vi.fn(() => states.start("next", 0, again));
  states.start("first", 1, again);
  states.update(50);
  expect([again.mock.calls.length, states.activeTokens.map(({ data }) => data)]).toEqual([1, ["next"]]);
});

test("a callback may stop a state, even one that is due in the same update", () => {
  const { states, log, note } = watched();
  const [due, later] = [states.start("due", 2, note), states.start("later", 99, note)];
  states.start("first", 1, () => {
    for (const token of [due, later]) states.stop(token);
  });
  states.update(5);
  expect(log).toEqual(["active", "inactive"]);
});

test("events alternate and match isActive when a callback restarts the last state", () => {
  const { states, log } = watched();
  states.start("a", 1, () => states.start("b", 1));
  states.update(1);
  expect([states.isActive, log]).toEqual([true, ["active", "inactive", "active"]]);
});

test("a callback that throws loses no other state's callback", () => {
  const { states, log, note } = watched();
  states.start("bad", 1, () => {
    throw new Error("boom");
  });
  states.start("good", 2, note);
  expect(() => states.update(5)).toThrow("boom");
  states.update(0);
  expect(log.filter((entry) => entry === "good")).toHaveLength(1);
});

test("the list of tokens is a copy, and a listener can unsubscribe", () => {
  const states = new TimedStates();
  const listener = vi.fn();
  states.on("active", listener)();
  states.start("a");
  states.activeTokens.pop();
  expect([states.activeTokens.length, listener.mock.calls]).toEqual([1, []]);
});

test.each([-1, Number.NaN])("refuses a time of %d", (time) => {
  expect(() => new TimedStates().start("a", time)).toThrow(/maxTime/);
  expect(() => new TimedStates().update(time)).toThrow(/dt/);
});
