import { checkList } from "../checks.ts";
import type { SceneReader } from "../scene-reader.ts";
import type { Eye } from "../scene/eye.ts";

/** A layer's eyes. One that is removed sees nothing from then on, whoever gets its id next. */
export class EyeList {
  /** As the game gave them. */
  entities: readonly number[] = [];
  private readonly scene: SceneReader;
  private living = new Set<number>();
  private readonly found: Eye[] = [];
  private stopFollowing: (() => void) | undefined;

  constructor(scene: SceneReader) {
    this.scene = scene;
  }

  /** `name` is the option's, for an error. */
  set(name: string, list: unknown): void {
    const entities = Array.from(checkList(name, list) as ArrayLike<number>);
    entities.forEach((entity, i) => this.scene.checkEye(`${name}[${i}]`, entity));
    this.entities = Object.freeze(entities);
    this.living = new Set(entities);
    if (entities.length === 0) return;
    this.stopFollowing ??= this.scene.onEachRemoval((entity) => void this.living.delete(entity));
  }

  /** Those that the last run had, valid until the next call. */
  find(): readonly Eye[] {
    const { found } = this;
    found.length = 0;
    for (const entity of this.living) {
      const eye = this.scene.eyeOf(entity);
      if (eye) found.push(eye);
    }
    return found;
  }

  destroy(): void {
    this.stopFollowing?.();
  }
}
