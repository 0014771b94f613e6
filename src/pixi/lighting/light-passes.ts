import type { Device } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { addLight, type Shading, SHAPES, SIGHT } from "../shaders/add-light.ts";
import { namesOf } from "../shaders/casters.ts";

interface Made {
  pass: Pass;
  beam: number;
  /** A bit for each kind of shape that its shader knows. */
  kinds: number;
}

/** The passes that add light to one kind of surface. Each is made when a frame first needs it. */
export class LightPasses {
  private readonly device: Device;
  private readonly shading: Shading;
  /** By beam, softness and contents. */
  private readonly byKey = new Map<number, Made>();
  /** Also those whose shaders lack a kind of shape that has turned up. They still draw this frame. */
  private all: Made[] = [];

  constructor(device: Device, shading: Shading) {
    this.device = device;
    this.shading = shading;
  }

  startFrame(): void {
    if (this.all.length === this.byKey.size) return;
    const kept = [...this.byKey.values()];
    for (const made of this.all) if (!kept.includes(made)) this.device.destroyPass(made.pass);
    this.all = kept;
  }

  /** `kinds` has a bit for each kind of shape that the lists may hold. */
  passFor(beam: number, isSoft: boolean, contents: number, kinds: number): Pass {
    const key = 8 * beam + 4 * +isSoft + contents, known = this.byKey.get(key);
    const needed = contents === SHAPES ? kinds | (known?.kinds ?? 0) : 0;
    if (known?.kinds === needed) return known.pass;
    const drawing = addLight({
      shading: this.shading,
      beam,
      isSoft,
      contents,
      shapes: namesOf(needed),
    });
    const made = { pass: this.device.createPass(drawing), beam, kinds: needed };
    this.byKey.set(key, made);
    this.all.push(made);
    return made.pass;
  }

  /** Draws either the eyes or the lights. */
  draw(isSight: boolean, batch: number, round: number): void {
    for (const { pass, beam } of this.all) {
      if ((beam === SIGHT) === isSight) pass.draw(batch, round);
    }
  }
}
