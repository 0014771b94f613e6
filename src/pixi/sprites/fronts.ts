import { POSE } from "../../geometry/pose.ts";
import type { Model } from "../../model.ts";
import { NO_CASTER } from "../../scene/casters.ts";
import { Body, Span } from "../../shapes/shape.ts";
import type { Attachment } from "./attachment.ts";

/** A billboard that casts nothing shows its entity's shapes, and takes the light on their front. */
export class Fronts {
  private readonly model: Model;
  private readonly pose = new Float64Array(POSE);
  private readonly span = new Span();
  private readonly body = new Body();

  constructor(model: Model) {
    this.model = model;
  }

  /** Writes the map from the art's pixels to the points that take light. */
  writeToWorld(out: Float64Array, attachment: Attachment): void {
    const { plane } = attachment;
    plane.writeToWorld(out, attachment);
    if (attachment.casts || plane.orientation !== "billboard") return;
    const front = this.frontOf(attachment);
    out[6] += front * plane.normal[0];
    out[8] += front * plane.normal[2];
  }

  /** How far the entity's shapes reach towards the camera. */
  private frontOf(attachment: Attachment): number {
    const { entity, plane: { normal } } = attachment;
    const { casters } = this.model.scene, { pose, span, body } = this, x = normal[0], z = normal[2];
    let front = 0;
    for (let id = casters.firstOf(entity); id !== NO_CASTER; id = casters.nextOf(id)) {
      if (casters.receiverOf(id)) continue;
      casters.readPose(id, pose);
      span.x = x * pose[0] + z * pose[2];
      span.y = x * pose[3] + z * pose[5];
      span.z = x * pose[6] + z * pose[8];
      body.detail = casters.details[id];
      body.asset = casters.assets[id];
      casters.shapes[id]!.extent(span, body);
      const centre = x * (pose[9] - attachment.x) + z * (pose[11] - attachment.z);
      front = Math.max(front, centre + span.high);
    }
    return front;
  }
}
