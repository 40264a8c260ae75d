import { optional } from "../../optional.ts";
import { Stored } from "../storage.ts";

/** One note that glides between two pitches and dies away. `noise` glides a filter over hiss. */
export type Note = [
  wave: OscillatorType | "noise",
  fromHz: number,
  toHz: number,
  ms: number,
  gain: number,
  delayMs?: number,
];

const MAX_VOICES = 24;
const RUMBLE_HZ = 420;
const RUMBLE_GAIN = 0.22;

interface Audio {
  context: AudioContext;
  out: AudioNode;
  hiss: AudioBuffer;
  /** The volume of an engine, whose noise never stops. */
  rumble: AudioParam;
}

function createAudio(): Audio {
  const context = new AudioContext();
  const out = new DynamicsCompressorNode(context);
  out.connect(context.destination);
  const hiss = context.createBuffer(1, context.sampleRate, context.sampleRate);
  hiss.getChannelData(0).set(Float32Array.from({ length: hiss.length }, () => Math.random() * 2 - 1));
  const engine = new AudioBufferSourceNode(context, { buffer: hiss, loop: true });
  const volume = new GainNode(context, { gain: 0 });
  engine
    .connect(new BiquadFilterNode(context, { frequency: RUMBLE_HZ }))
    .connect(volume)
    .connect(out);
  engine.start();
  return { context, out, hiss, rumble: volume.gain };
}

/** Plays notes. Browsers allow sound only after a gesture, so it is silent until `resume` is called from one. */
class Synth {
  readonly #muted = new Stored<boolean>("localStorage", "muted");
  #audio: Audio | undefined;
  /** It is tried once: a browser that refuses would refuse at every key. */
  #opened = false;
  #voices = 0;

  get muted(): boolean {
    return this.#muted.value === true;
  }

  toggleMute(): void {
    this.#muted.value = !this.muted;
    if (this.muted) this.suspend();
    else this.resume();
  }

  resume(): void {
    if (this.muted || optional(() => navigator.userActivation.hasBeenActive) === false) return;
    if (!this.#opened) this.#audio = optional(createAudio);
    this.#opened = true;
    // It fails where there is no output device, and the game then plays in silence.
    optional(() => this.#audio?.context.resume().catch(() => {}));
  }

  suspend(): void {
    optional(() => this.#audio?.context.suspend().catch(() => {}));
  }

  play(notes: readonly Note[], volume = 1, pan = 0): void {
    const audio = this.#playing;
    if (!audio || this.#voices > MAX_VOICES * volume) return;
    for (const note of notes) optional(() => this.#start(audio, note, volume, pan));
  }

  /** Sounds an engine at a level from 0 to 1. Call it in every frame: it dies away when frames stop, as in a hidden tab. */
  rumble(level: number): void {
    const audio = this.#playing;
    if (!audio) return;
    const now = audio.context.currentTime;
    optional(() =>
      audio.rumble
        .cancelScheduledValues(now)
        .setTargetAtTime(level * RUMBLE_GAIN, now, 0.05)
        .setTargetAtTime(0, now + 0.25, 0.05),
    );
  }

  get #playing(): Audio | undefined {
    return !this.muted && this.#audio?.context.state === "running" ? this.#audio : undefined;
  }

  #start(
    { context, out, hiss }: Audio,
    [wave, fromHz, toHz, ms, gain, delayMs = 0]: Note,
    volume: number,
    pan: number,
  ): void {
    const start = context.currentTime + delayMs / 1000;
    const end = start + ms / 1000;
    const pitched = wave === "noise" ? new BiquadFilterNode(context) : new OscillatorNode(context, { type: wave });
    const source =
      pitched instanceof OscillatorNode ? pitched : new AudioBufferSourceNode(context, { buffer: hiss, loop: true });
    if (source !== pitched) source.connect(pitched);
    pitched.frequency.setValueAtTime(fromHz, start).exponentialRampToValueAtTime(toHz, end);
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(gain * volume, start + 0.005);
    envelope.gain.exponentialRampToValueAtTime(0.0005, end);
    const panner = new StereoPannerNode(context, { pan });
    pitched.connect(envelope).connect(panner).connect(out);
    source.start(start);
    source.stop(end);
    this.#voices++;
    source.onended = () => {
      this.#voices--;
      panner.disconnect();
    };
  }
}

/** A page may open only a few audio contexts, so every match shares one. */
export const synth = new Synth();
