import {
  BLEND_MODES,
  BUFFER_BITS,
  Rectangle,
  type Renderer,
  RenderTexture,
  SCALE_MODES,
  State,
  TYPES,
} from "@pixi/core";
import type { ShadowPlugin } from "../plugin-types.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { Brush } from "./brush.ts";
import { ENDLESS, Footprint, type View } from "./footprint.ts";
import { LIGHT, OWNER, SHADE, SHADOW, SHADOW_VERTEX } from "./shaders.ts";

/** A fraction of the depth range. Of two receivers back to back, the one that shows its front wins. */
const DEPTH_EPSILON = 1e-5;

/**
 * Draws the receiver formula in three passes: which receiver owns each pixel, the lights'
 * contributions added up, and the product of that with the target.
 */
export class Painter {
  private readonly owners: RenderTexture;
  private readonly lightSum: RenderTexture;
  private readonly ownerBrush;
  private readonly lightBrush;
  private readonly shadeBrush;
  /** One for each draw of a frame, since writing to a buffer that is being drawn stalls the GPU. */
  private readonly shadowBrushes: Brush<{ uOwner: number; uHalfSize: Float32Array }>[] = [];
  private shadowCount = 0;
  /** A pool: only the first `footprintCount` are in use. */
  private readonly footprints: Footprint[] = [];
  private footprintCount = 0;
  private contextId = -1;
  private readonly clearState = new State();
  private readonly whole = new Rectangle();
  private readonly reach = new Rectangle();
  private readonly sourceFrame = new Rectangle();
  private readonly destinationFrame = new Rectangle();

  constructor(renderer: Renderer) {
    const { webGLVersion, extensions } = renderer.context;
    if (webGLVersion < 2) {
      throw new TypeError("ShadowLayer needs WebGL 2, but the renderer has WebGL 1");
    }
    const uOwners = this.owners = createTarget(TYPES.UNSIGNED_BYTE);
    // In bytes, the rounding of many faint lights would add up.
    this.lightSum = createTarget(
      extensions.colorBufferFloat ? TYPES.HALF_FLOAT : TYPES.UNSIGNED_BYTE,
    );
    this.ownerBrush = new Brush({ fragment: OWNER, blendMode: BLEND_MODES.NONE, depth: 0 }, {
      uOwner: 0,
      uToReceiver: new Float32Array(9),
      uHalfSize: new Float32Array(2),
      uDepth: new Float32Array(3),
    });
    this.lightBrush = new Brush({ fragment: LIGHT, blendMode: BLEND_MODES.ADD, depth: 0.5 }, {
      uOwners,
      uOwner: 0,
      uToReceiver: new Float32Array(9),
      uFromLight: new Float32Array(9),
      uCone: new Float32Array(4),
      uInverseRange: 0,
      uColour: new Float32Array(3),
    });
    this.shadeBrush = new Brush({ fragment: SHADE, blendMode: BLEND_MODES.MULTIPLY }, {
      uOwners,
      uLight: this.lightSum,
      uCorner: new Float32Array(2),
      uAmbient: new Float32Array(3),
      uAlpha: 1,
    });
  }

  /** Fills the textures, and leaves the renderer on the target it had. False if nothing is in view. */
  prepare(renderer: Renderer, shadows: ShadowPlugin, scene: Scene, view: View): boolean {
    this.footprintCount = this.shadowCount = 0;
    for (let i = 0; i < scene.receivers.length; i++) {
      const footprint = this.footprints[this.footprintCount] ??= new Footprint();
      if (footprint.set(scene.receivers[i], view)) this.footprintCount++;
    }
    if (this.footprintCount === 0) return false;

    // Pixi does not switch its extensions on again when a lost context comes back.
    if (this.contextId !== renderer.CONTEXT_UID) renderer.gl.getExtension("EXT_color_buffer_float");
    this.contextId = renderer.CONTEXT_UID;
    const targets = renderer.renderTexture, { current } = targets;
    this.sourceFrame.copyFrom(targets.sourceFrame);
    this.destinationFrame.copyFrom(targets.destinationFrame);
    this.whole.width = view.width;
    this.whole.height = view.height;
    this.begin(renderer, this.owners);
    this.drawOwners(renderer);
    this.begin(renderer, this.lightSum);
    for (let i = 0; i < scene.lights.length; i++) this.addLight(renderer, shadows, scene.lights[i]);
    targets.bind(current ?? undefined, this.sourceFrame, this.destinationFrame);
    return true;
  }

  /** Follows `prepare`. */
  shade(renderer: Renderer, ambient: number[], alpha: number): void {
    const { uniforms } = this.shadeBrush, { x, y } = renderer.framebuffer.viewport;
    uniforms.uCorner[0] = x;
    uniforms.uCorner[1] = y;
    uniforms.uAmbient.set(ambient);
    uniforms.uAlpha = alpha;
    this.shadeBrush.fill(renderer, this.whole);
  }

  destroy(): void {
    for (
      const brush of [this.ownerBrush, this.lightBrush, this.shadeBrush, ...this.shadowBrushes]
    ) {
      brush.destroy();
    }
    this.owners.destroy(true);
    this.lightSum.destroy(true);
  }

  private begin(renderer: Renderer, target: RenderTexture): void {
    const { whole } = this;
    // It never shrinks, because a filter's area or a second target changes the size in every frame.
    target.resize(Math.max(target.width, whole.width), Math.max(target.height, whole.height));
    renderer.renderTexture.bind(target, whole, whole);
    // The game's last mesh may have switched off writes to depth, and clearing with them.
    renderer.state.set(this.clearState);
    renderer.framebuffer.clear(0, 0, 0, 0);
  }

  private drawOwners(renderer: Renderer): void {
    const { footprints, footprintCount, ownerBrush } = this, { uniforms } = ownerBrush;
    let near = Infinity, far = -Infinity;
    for (let i = 0; i < footprintCount; i++) {
      near = Math.min(near, footprints[i].near);
      far = Math.max(far, footprints[i].far);
    }
    // Depths go to the middle half of the buffer's range, which leaves room for rounding.
    const scale = 0.5 / (far - near || 1);
    for (let i = 0; i < footprintCount; i++) {
      const { halfSize, toReceiver, depth, showsFront, box } = footprints[i];
      uniforms.uOwner = i + 1;
      uniforms.uToReceiver.set(toReceiver);
      uniforms.uHalfSize.set(halfSize);
      uniforms.uDepth[0] = scale * depth[0];
      uniforms.uDepth[1] = scale * depth[1];
      uniforms.uDepth[2] = scale * (depth[2] - near) + 0.25 + (showsFront ? 0 : DEPTH_EPSILON);
      ownerBrush.fill(renderer, box);
    }
  }

  private addLight(renderer: Renderer, shadows: ShadowPlugin, light: Light): void {
    if (light.intensity === 0) return;
    let hasBegun = false;
    for (let i = 0; i < this.footprintCount; i++) {
      const footprint = this.footprints[i];
      if (!footprint.reachOf(light, this.reach)) continue;
      if (!hasBegun) renderer.framebuffer.clear(0, 0, 0, 0, BUFFER_BITS.DEPTH);
      hasBegun = true;
      const triangles = shadows.triangles(light.entity, footprint.receiver.entity);
      if (triangles.indices.length > 0) {
        const brush = this.shadowBrushes[this.shadowCount++] ??= new Brush(
          { vertex: SHADOW_VERTEX, fragment: SHADOW, blendMode: BLEND_MODES.ADD, depth: 0 },
          { uOwners: this.owners, uOwner: 0, uHalfSize: new Float32Array(2) },
        );
        brush.uniforms.uOwner = i + 1;
        brush.uniforms.uHalfSize.set(footprint.halfSize);
        brush.draw(renderer, triangles, footprint.toPixels);
      }
      this.setLightUniforms(light, footprint, i + 1);
      this.lightBrush.fill(renderer, this.reach);
    }
  }

  private setLightUniforms(light: Light, { receiver, toReceiver }: Footprint, owner: number): void {
    const { uniforms } = this.lightBrush;
    uniforms.uOwner = owner;
    uniforms.uToReceiver.set(toReceiver);
    uniforms.uInverseRange = 1 / light.range;
    uniforms.uCone[3] = light.cosAngle;
    for (let i = 0; i < 3; i++) {
      uniforms.uFromLight[i] = receiver.axisX[i];
      uniforms.uFromLight[3 + i] = receiver.axisZ[i];
      uniforms.uFromLight[6 + i] = receiver.origin[i] - light.position[i];
      uniforms.uCone[i] = light.axis[i];
      uniforms.uColour[i] = Math.min(light.intensity * light.colour[i], ENDLESS);
    }
  }
}

function createTarget(type: TYPES): RenderTexture {
  const target = RenderTexture.create({
    width: 1,
    height: 1,
    resolution: 1,
    scaleMode: SCALE_MODES.NEAREST,
    type,
  });
  target.framebuffer.enableDepth();
  return target;
}
