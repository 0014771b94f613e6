import type { Light } from "../../scene/light.ts";
import type { Context, Painter } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { findLights } from "../lighting/find-lights.ts";
import { GroundLight } from "../lighting/ground-light.ts";
import { Lighter } from "../lighting/lighter.ts";
import { lightBareSamples, showShadows } from "../shaders/show.ts";
import { BARE_RUNS, Grounds, SHARED_RUNS } from "../surfaces/grounds.ts";

/** Draws a `ShadowLayer`: the light on the grounds, multiplied into Pixi's target. */
export class ShadowPainter implements Painter {
  private readonly context: Context;
  private readonly isSmooth: () => boolean;
  private readonly grounds: Grounds;
  private readonly lighter: Lighter;
  private readonly groundLight: GroundLight;
  private readonly sums: Image;
  private readonly bare: Pass;
  private readonly sharp: Pass;
  private readonly smooth: Pass;
  private readonly lights: Light[] = [];

  constructor(context: Context, isSmooth: () => boolean) {
    const { device } = context;
    this.context = context;
    this.isSmooth = isSmooth;
    this.grounds = new Grounds(context);
    this.lighter = new Lighter(context);
    this.groundLight = new GroundLight(context, this.grounds, this.lighter, false);
    this.sums = device.createImage("sums", "rgb10a2unorm");
    this.bare = device.createPass(lightBareSamples, this.grounds.runs);
    this.sharp = device.createPass(showShadows(false));
    this.smooth = device.createPass(showShadows(true), this.sharp.quads);
  }

  paint(): void {
    const { device, scene, screen } = this.context, { right, bottom } = screen.whole;
    this.grounds.find();
    if (this.grounds.count === 0) return;
    this.lighter.startFrame();
    this.groundLight.prepare(findLights(this.lights, scene, screen.planes));
    this.sharp.quads.open().push(0, 0, right, bottom);

    this.groundLight.draw(this.sums);
    this.bare.draw(SHARED_RUNS);
    this.bare.draw(BARE_RUNS);
    device.targets.comeBack();
    (this.isSmooth() ? this.smooth : this.sharp).draw();
  }
}
