import * as PIXI from "pixi.js";
import type { Light } from "../../scene/light.ts";
import type { Context, Painter } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { findLights } from "../lighting/find-lights.ts";
import { GroundLight } from "../lighting/ground-light.ts";
import { Lighter } from "../lighting/lighter.ts";
import { Rectangle } from "../rectangle.ts";
import { addLaterSample, paintFirstSample, settle, showSolids } from "../shaders/samples.ts";
import { materialShading } from "../shaders/shadings.ts";
import { showGrounds } from "../shaders/show.ts";
import { FILLED_RUNS, Grounds, SHARED_RUNS } from "../surfaces/grounds.ts";
import { Solids } from "../surfaces/solids.ts";

/** Draws a `SceneView`: the casters, once for each of a pixel's four samples, over the grounds. */
export class ScenePainter implements Painter {
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly solids: Solids;
  private readonly lighter: Lighter;
  private readonly groundLight: GroundLight;
  private readonly sums: Image;
  private readonly picture: Image;
  private readonly paintFirst: Pass;
  private readonly settle: Pass;
  private readonly addLater: Pass;
  private readonly showSolids: Pass;
  private readonly showPlain: Pass;
  private readonly showShared: Pass;
  private readonly lights: Light[] = [];
  private readonly tiles = new Rectangle();

  constructor(context: Context) {
    const { device } = context;
    this.context = context;
    this.picture = device.createImage("picture", "bgra8unorm");
    this.solids = new Solids(context, {
      shading: materialShading,
      shows: () => true,
      isShaded: true,
    });
    this.grounds = new Grounds(context, { hasColours: true });
    this.lighter = new Lighter(context);
    this.groundLight = new GroundLight(context, this.grounds, this.lighter, false);
    this.sums = device.createImage("sums", "rgb10a2unorm");
    this.showSolids = device.createPass(showSolids);
    this.paintFirst = device.createPass(paintFirstSample, this.showSolids.quads);
    this.settle = device.createPass(settle, this.showSolids.quads);
    this.addLater = device.createPass(addLaterSample, this.showSolids.quads);
    this.showPlain = device.createPass(showGrounds(false), this.grounds.runs);
    this.showShared = device.createPass(showGrounds(true), this.grounds.runs);
  }

  paint(): void {
    const { device, scene, screen } = this.context, { grounds, solids, lighter } = this;
    const lights = findLights(this.lights, scene, screen.planes);
    grounds.find();
    solids.find();
    solids.hideBehind(grounds.receivers);
    solids.all.addRuns(this.showSolids.quads.open());
    lighter.startFrame();
    lighter.keepsDark = false;
    this.groundLight.prepare(lights);
    lighter.keepsDark = device.uniforms.uAmbient[3] > 0;
    for (const light of lights) {
      if (lighter.boundLight(this.tiles, light)) {
        for (const group of solids.groups) lighter.light(light, group, this.tiles, solids.kinOf);
      }
    }

    this.drawSolids();
    this.groundLight.draw(this.sums);
    device.targets.comeBack();
    this.showPlain.draw(FILLED_RUNS);
    this.showShared.draw(SHARED_RUNS);
    this.showSolids.draw();
  }

  private drawSolids(): void {
    const { device } = this.context, { uJitter, uSampleX, uSampleY } = device.uniforms;
    if (this.solids.all.isEmpty) return;
    for (let sample = 0; sample < 4; sample++) {
      uJitter[0] = uSampleX[sample];
      uJitter[1] = uSampleY[sample];
      this.solids.draw(sample);
      device.drawTo(this.sums, PIXI.CLEAR.COLOR);
      this.lighter.draw(materialShading, 0, sample);
      if (sample === 0) {
        device.drawTo(this.groundLight.cover, PIXI.CLEAR.COLOR);
        this.paintFirst.draw();
      }
      device.drawTo(this.picture);
      (sample === 0 ? this.settle : this.addLater).draw(0, sample);
    }
  }
}
