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

  /** How far in front of its foot it takes the light. */
  of(attachment: Attachment): number {
    return attachment.casts || attachment.plane.orientation !== "billboard"
      ? 0
      : this.reachOf(attachment);
  }

  /** How far the entity's shapes reach towards the camera. */
  private reachOf(attachment: Attachment): number {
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
