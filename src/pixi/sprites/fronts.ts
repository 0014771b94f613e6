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

  /** Writes the map from the art's pixels to the points that take light. False if it has none. */
  writeToWorld(out: Float64Array, attachment: Attachment): boolean {
    const { billboard, normal, position } = attachment;
    if (Number.isNaN(position[0]) || !billboard.writeToWorld(out)) return false;
    if (attachment.settings.cast || attachment.orientation !== "billboard") return true;
    const front = this.frontOf(attachment);
    out[6] += front * normal[0];
    out[8] += front * normal[2];
    return true;
  }

  /** How far the entity's shapes reach towards the camera. */
  private frontOf({ entity, position, normal }: Attachment): number {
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
      const centre = x * (pose[9] - position[0]) + z * (pose[11] - position[2]);
      front = Math.max(front, centre + span.high);
    }
    return front;
  }
}
