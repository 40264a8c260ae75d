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

const MAX_VOICES = 16;

/** Plays notes. Browsers allow sound only after a gesture, so it is silent until `resume` is called from one. */
class Synth {
  readonly #muted = new Stored<boolean>("localStorage", "muted");
  #audio: { context: AudioContext; out: AudioNode; hiss: AudioBuffer } | undefined;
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
    if (this.muted || typeof AudioContext === "undefined" || navigator.userActivation?.hasBeenActive === false) return;
    if (!this.#audio) {
      const context = new AudioContext();
      const out = new DynamicsCompressorNode(context);
      const hiss = context.createBuffer(1, context.sampleRate, context.sampleRate);
      hiss.getChannelData(0).set(Float32Array.from({ length: hiss.length }, () => Math.random() * 2 - 1));
      out.connect(context.destination);
      this.#audio = { context, out, hiss };
    }
    // It fails where there is no output device, and the game then plays in silence.
    this.#audio.context.resume().catch(() => {});
  }

  suspend(): void {
    this.#audio?.context.suspend().catch(() => {});
  }

  play(notes: readonly Note[], volume = 1, pan = 0): void {
    if (this.muted || this.#audio?.context.state !== "running" || this.#voices > MAX_VOICES * volume) return;
    const { context, out, hiss } = this.#audio;
    for (const [wave, fromHz, toHz, ms, gain, delayMs = 0] of notes) {
      const start = context.currentTime + delayMs / 1000;
      const end = start + ms / 1000;
      const pitched = wave === "noise" ? new BiquadFilterNode(context) : new OscillatorNode(context, { type: wave });
      const source = pitched instanceof OscillatorNode ? pitched : new AudioBufferSourceNode(context, { buffer: hiss });
      if (source !== pitched) source.connect(pitched);
      pitched.frequency.setValueAtTime(fromHz, start).exponentialRampToValueAtTime(toHz, end);
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(gain * volume, start + 0.005);
      envelope.gain.exponentialRampToValueAtTime(0.0005, end);
      const panner = new StereoPannerNode(context, { pan });
      pitched.connect(envelope).connect(panner).connect(out);
      this.#voices++;
      source.onended = () => {
        this.#voices--;
        panner.disconnect();
      };
      source.start(start);
      source.stop(end);
    }
  }
}

/** A page may open only a few audio contexts, so every match shares one. */
export const synth = new Synth();
