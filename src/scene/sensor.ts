import { vector } from "../geometry/vector.ts";

/** A `LightSensor` in world space, with its last reading. */
export class Sensor {
  entity = 0;
  /** Its place among the scene's sensors. */
  index = 0;
  readonly position: Float64Array = vector();
  level = 0;
  /** The scene's version that `level` is of; 0 once the sensor has moved. */
  measuredAt = 0;
  /** How many lights were near it then. */
  lightCount = 0;
}
