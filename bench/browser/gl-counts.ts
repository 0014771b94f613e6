// Runs in the browser. Counts what WebGL is asked to do, and can leave the drawing out.

export interface Counts {
  programs: number;
  /** Runs of draws and clears on one render target. A tiled GPU loads and stores it for each. */
  passes: number;
  draws: number;
  uploads: number;
  uploadedBytes: number;
}

export interface Counter {
  /** Of all contexts, since the counter was made. */
  readonly counts: Counts;
  /** Without draws and clears, a frame takes what it would on a GPU that is never waited for. */
  draws: boolean;
}

type Method = (this: WebGL2RenderingContext, ...args: unknown[]) => unknown;

const DRAWS = ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"];
const CLEARS = ["clear", "clearBufferfv", "clearBufferuiv", "clearBufferfi", "blitFramebuffer"];
const UPLOADS = ["texImage2D", "texSubImage2D", "bufferData", "bufferSubData"];

/** Call it once in a page, before any context is made. */
export function countGlCalls(): Counter {
  const counts = { programs: 0, passes: 0, draws: 0, uploads: 0, uploadedBytes: 0 };
  const counter = { counts, draws: true };
  let isNewTarget = true;
  before("linkProgram", () => void counts.programs++);
  before("bindFramebuffer", () => void (isNewTarget = true));
  for (const name of [...DRAWS, ...CLEARS]) {
    const draws = Number(DRAWS.includes(name));
    before(name, () => {
      counts.passes += Number(isNewTarget);
      counts.draws += draws;
      isNewTarget = false;
      return counter.draws;
    });
  }
  for (const name of UPLOADS) {
    before(name, (args) => {
      counts.uploads++;
      counts.uploadedBytes += bytesOf(name, args);
    });
  }
  return counter;
}

/** What one of `frames` added to the counts. Programs are all that were made. */
export function perFrame(earlier: Counts, later: Counts, frames: number): Counts {
  const mean = (name: keyof Counts): number => (later[name] - earlier[name]) / frames;
  return {
    programs: later.programs - earlier.programs,
    passes: mean("passes"),
    draws: mean("draws"),
    uploads: mean("uploads"),
    uploadedBytes: mean("uploadedBytes"),
  };
}

/** The call is left out if `notice` returns false. */
function before(name: string, notice: (args: unknown[]) => boolean | void): void {
  const methods = WebGL2RenderingContext.prototype as unknown as Record<string, Method>;
  const original = methods[name];
  methods[name] = function (...args) {
    return notice(args) === false ? undefined : original.apply(this, args);
  };
}

/** A call may send only a part of its array. Textures are taken to have four channels. */
function bytesOf(name: string, args: unknown[]): number {
  const data = args.find(ArrayBuffer.isView) as Uint8Array | undefined;
  if (!data) return 0;
  const [, , , , first, second] = args as number[];
  const numbers = name === "texSubImage2D" ? 4 * first * second : name === "bufferSubData" && first;
  return Math.min(data.byteLength, data.BYTES_PER_ELEMENT * (numbers || Infinity));
}
