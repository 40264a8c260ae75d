import { MatchState, ScoreState } from "../../shared/protocol/state.ts";
import type { Outcome, Picture } from "../../shared/replay/format.ts";
import { showPicture, showTeamScores } from "../../shared/replay/picture.ts";
import { type Replay, readReplay } from "../../shared/replay/read.ts";
import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { clamp } from "../../shared/space/vector.ts";
import type { Frame } from "./frame.ts";
import { Scene } from "./scene.ts";

/** A scene draws one patch behind the newest, so pictures are shown that much early. */
const LEAD_TICKS = TICKS_PER_PATCH;
/** A seek shows this many pictures to the new scene, which is enough to have the shots in flight. */
const RUN_UP = 8;
/** After a longer gap between frames the tab was hidden, and playback goes on from where it was. */
const MAX_FRAME_MS = 500;
/** Playback shows this much of each end of a pause in the match, and skips the rest. */
const PAUSE_EDGE_MS = 1000;

/** Plays a replay file. It draws like a spectator's session, on a clock that can be paused, sped up and moved. */
export class ReplayPlayer {
  paused = false;
  speed = 1;
  readonly durationMs: number;
  /** The file was cut short, and plays up to the cut. */
  readonly truncated: boolean;
  /** Replaced by each seek, as is `scene`. */
  state!: MatchState;
  scene!: Scene;
  readonly #replay: Replay;
  readonly #pictures: { tick: number; picture: Picture }[];
  /** The stretches that playback skips. */
  readonly #skips: { fromMs: number; toMs: number }[];
  #shown = 0;
  #positionMs = 0;
  #framedAtMs: number | undefined;

  constructor(bytes: Uint8Array) {
    this.#replay = readReplay(bytes);
    this.#pictures = this.#replay.entries.flatMap((entry) =>
      entry[0] === "show" ? { tick: entry[1], picture: entry[2] } : [],
    );
    if (this.#pictures.length === 0) throw new Error("the replay ends before its first picture");
    this.durationMs = this.#timeOf(this.#pictures[this.#pictures.length - 1].tick);
    this.#skips = this.#middlesOfPauses();
    this.truncated = this.#replay.outcome === null;
    this.seek(0);
  }

  get positionMs(): number {
    return this.#positionMs;
  }

  seek(positionMs: number): void {
    const { map } = this.#replay;
    this.#positionMs = clamp(positionMs || 0, 0, this.durationMs);
    this.state = new MatchState();
    this.state.map.assign({ ...map.space, name: map.name, hasTerrain: map.terrain !== null });
    const skipped = this.#pictures.findLastIndex(({ tick }) => this.#isDue(tick)) - RUN_UP;
    for (this.#shown = 0; this.#shown <= Math.max(0, skipped); this.#shown++) {
      const { tick, picture } = this.#pictures[this.#shown];
      showPicture(this.state, tick, picture);
    }
    this.scene = new Scene({ map, rules: JSON.parse(this.state.rules), previous: this.scene });
    this.#receive();
    this.#showDue();
  }

  frame(nowMs: number): Frame {
    const elapsedMs = clamp(nowMs - (this.#framedAtMs ?? nowMs), 0, MAX_FRAME_MS);
    this.#framedAtMs = nowMs;
    if (!this.paused) this.#playTo(this.#positionMs + elapsedMs * Math.max(0, this.speed));
    this.#showDue();
    const frame = this.scene.frame(this.#positionMs);
    // The mode's events of the run-up to a seek have been shown before, or were skipped.
    if (frame.skipped) frame.events.length = 0;
    return frame;
  }

  #playTo(positionMs: number): void {
    // A seek into the middle stays there, or stepping back could never get past it.
    const skip = this.#skips.find(
      ({ fromMs, toMs }) => this.#positionMs <= fromMs && fromMs < positionMs && positionMs < toMs,
    );
    if (skip) this.seek(skip.toMs);
    else this.#positionMs = Math.min(positionMs, this.durationMs);
  }

  #middlesOfPauses(): { fromMs: number; toMs: number }[] {
    const changes = this.#pictures.flatMap(({ tick, picture }) => {
      const phase = picture.state?.[""]?.phase;
      return phase === undefined ? [] : { phase, atMs: this.#timeOf(tick) };
    });
    return changes.flatMap(({ phase, atMs }, at) => {
      const endMs = changes[at + 1]?.atMs ?? this.durationMs;
      return phase === "paused" ? { fromMs: atMs + PAUSE_EDGE_MS, toMs: endMs - PAUSE_EDGE_MS } : [];
    });
  }

  #timeOf(tick: number): number {
    return (tick - this.#pictures[0].tick) * TICK_MS;
  }

  #isDue(tick: number): boolean {
    return this.#timeOf(tick - LEAD_TICKS) <= this.#positionMs;
  }

  #showDue(): void {
    while (this.#shown < this.#pictures.length && this.#isDue(this.#pictures[this.#shown].tick)) {
      const { tick, picture } = this.#pictures[this.#shown++];
      showPicture(this.state, tick, picture);
      this.#receive();
    }
    const { outcome } = this.#replay;
    if (outcome?.finished && this.#positionMs >= this.durationMs && this.state.phase !== "finished")
      showOutcome(this.state, outcome);
  }

  #receive(): void {
    this.scene.receive(this.state, undefined, this.#timeOf(this.state.tick - LEAD_TICKS));
  }
}

function showOutcome(state: MatchState, { result, scores, teamScores }: Outcome): void {
  state.assign({ phase: "finished", result, phaseEndsTick: 0 });
  showTeamScores(state, teamScores);
  state.scores.clear();
  for (const { id, ...row } of scores) state.scores.set(id, new ScoreState().assign(row));
}
