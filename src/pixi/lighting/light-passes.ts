import type { Device } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { addLight, type Shading } from "../shaders/add-light.ts";
import { namesOf } from "../shaders/casters.ts";

// What a quad's lists hold, and so how long its shader is.
export const NOTHING = 0;
export const FACES = 1;
export const SHAPES = 2;

/** The passes that add light to one kind of surface. Each is made when a frame first needs it. */
export class LightPasses {
  private readonly device: Device;
  private readonly shading: Shading;
  /** By beam, softness and contents. */
  private readonly passes = new Map<number, { pass: Pass; kinds: number }>();
  /** Those whose shaders lack a kind of shape that has turned up. They still draw this frame. */
  private readonly outgrown: Pass[] = [];

  constructor(device: Device, shading: Shading) {
    this.device = device;
    this.shading = shading;
  }

  startFrame(): void {
    while (this.outgrown.length > 0) this.device.destroyPass(this.outgrown.pop()!);
  }

  /** `kinds` has a bit for each kind of shape that the lists may hold. */
  passFor(beam: number, isSoft: boolean, contents: number, kinds: number): Pass {
    const key = 6 * beam + 3 * +isSoft + contents, known = this.passes.get(key);
    const all = contents === SHAPES ? kinds | (known?.kinds ?? 0) : 0;
    if (known?.kinds === all) return known.pass;
    if (known) this.outgrown.push(known.pass);
    const { shading } = this, hasFaces = contents !== NOTHING;
    const pass = this.device.createPass(
      addLight({ shading, beam, isSoft, hasFaces, shapes: namesOf(all) }),
    );
    this.passes.set(key, { pass, kinds: all });
    return pass;
  }

  draw(batch: number, round: number): void {
    for (const pass of this.outgrown) pass.draw(batch, round);
    for (const { pass } of this.passes.values()) pass.draw(batch, round);
  }
}
