import { POSE } from "../../geometry/pose.ts";
import type { Model } from "../../model.ts";
import { NO_CASTER } from "../../scene/casters.ts";
import { Body, Span } from "../../shapes/shape.ts";
import type { Attachment } from "./attachment.ts";

/** Art that casts nothing shows its entity's shapes, and takes the light that falls on their front. */
export class Fronts {
  private readonly model: Model;
  private readonly pose = new Float64Array(POSE);
  private readonly span = new Span();
  private readonly body = new Body();

  constructor(model: Model) {
    this.model = model;
  }

  /** Writes where the sheet's foot is for taking light. `right` is the camera's. */
  findOrigin(out: Float64Array, attachment: Attachment, right: Float64Array): void {
    for (let i = 0; i < 3; i++) out[i] = attachment.position[i];
    if (!attachment.settings.cast) this.moveToFront(out, attachment, right);
  }

  private moveToFront(
    origin: Float64Array,
    { entity, position }: Attachment,
    right: Float64Array,
  ): void {
    const { casters } = this.model.scene, { pose, span, body } = this;
    // The level direction towards the camera.
    const x = -right[2], z = right[0];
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
    origin[0] += front * x;
    origin[2] += front * z;
  }
}
