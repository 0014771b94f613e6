import { vec3 } from "gl-matrix";
import { LIFT } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import type { Way } from "../geometry/way.ts";
import { areAlike, isSolidBeside, outerFacesOf, type Wedge } from "../geometry/wedges.ts";
import { IdList } from "../id-list.ts";
import { Caster, type Place } from "./caster.ts";
import type { Scene } from "./scene.ts";
import type { Source } from "./source.ts";

const NONE: readonly never[] = [];
const DOWN = [0, -1, 0];

/**
 * How a point lies on levels and `Box`es, where the opaque ones that touch are one solid.
 *
 * A solid blocks a ray that runs along its face, which keeps seams shut with no look at what lies
 * against them. The one exception is a source that is mounted on an outer face. It counts as just
 * off that face, so a torch lights its own wall, whichever entities that is made of.
 */
export class Mount {
  /** The unit normals of the outer faces that the point lies on. */
  faces: readonly number[][] = NONE;
  /** The same without undersides, so that an eye on the floor does not see under the walls. */
  normals: readonly number[][] = NONE;
  /** Whether it is on or in anything opaque. */
  isOnOpaque = false;
  /** Whether it is inside what is opaque, or in a seam of that. */
  isBuried = false;
  /** Whether it is buried or lies on an underside alone, so that no horizontal ray leaves it. */
  isWalledIn = false;
  /** The greatest allowance of the point and of what it touches. */
  allowance = 0;
  /** The point, lifted off its faces. */
  readonly position: Float64Array = vector();
  /** The directions that lead into what is opaque. */
  solid: readonly Wedge[] = NONE;
  private readonly along = vector();
  private readonly lift = vector();

  /** Makes it a point that touches nothing. */
  clear({ position, allowance }: Place): void {
    this.faces = this.normals = this.solid = NONE;
    this.isOnOpaque = this.isBuried = this.isWalledIn = false;
    this.allowance = allowance;
    for (let i = 0; i < 3; i++) this.position[i] = position[i];
  }

  /** Makes it a point inside an opaque level. */
  bury(): this {
    this.isOnOpaque = this.isBuried = this.isWalledIn = true;
    return this;
  }

  /** Takes the wedges of all that is opaque, and of each translucent thing, which buries no face. */
  join(solid: Wedge[], translucent: Wedge[][]): void {
    const faces = outerFacesOf(solid);
    this.solid = solid;
    this.isOnOpaque = solid.length > 0;
    this.isBuried = this.isOnOpaque && faces.length === 0;
    this.isWalledIn = this.isOnOpaque && faces.every((face) => areAlike(face, DOWN));
    for (const face of translucent.flatMap((own) => outerFacesOf([...solid, ...own]))) {
      if (!faces.some((other) => areAlike(face, other))) faces.push(face);
    }
    this.faces = faces;
    this.normals = faces.filter((face) => !areAlike(face, DOWN));
    for (const normal of this.normals) {
      vec3.scaleAndAdd(this.position, this.position, normal, LIFT * this.allowance);
    }
  }

  /**
   * The sum of the normals of the faces along which a ray runs, or nothing if there are none. An
   * endless ray starts at the point, and any other ends there. Valid until the next call.
   */
  liftOf({ dx, dy, dz }: Ray, { endless, nearStart, nearEnd }: Way): Float64Array | undefined {
    if (this.normals.length === 0) return undefined;
    const { normals, along, lift } = this, sign = endless ? 1 : -1;
    const allowance = endless ? nearEnd : nearStart + nearEnd;
    let isLifted = false;
    lift[0] = lift[1] = lift[2] = 0;
    for (let i = 0; i < normals.length; i++) {
      const normal = normals[i], climb = normal[0] * dx + normal[1] * dy + normal[2] * dz;
      if (Math.abs(climb) > allowance) continue;
      vec3.scaleAndAdd(along, vec3.set(along, dx, dy, dz), normal, -climb);
      const length = vec3.length(along);
      vec3.scale(along, along, length > allowance ? sign / length : 0);
      // Between two cells that touch at a corner, each way out has its own free side.
      if (isSolidBeside(this.solid, along, normal, 1)) continue;
      vec3.add(lift, lift, normal);
      isLifted = true;
    }
    return isLifted ? lift : undefined;
  }
}

/** A source's mount, and the scene's version for which it is known to hold. */
class KeptMount {
  readonly source: Source;
  readonly mount: Mount = new Mount();
  version = -1;

  constructor(source: Source) {
    this.source = source;
  }
}

/** Finds mounts, and keeps each source's until it moves or the structure round it changes. */
export class Mounts {
  private readonly scene: Scene;
  /** By index, lights and eyes taking turns. */
  private readonly kept: (KeptMount | undefined)[] = [];
  private readonly caster = new Caster();
  private readonly box = new Float64Array(BOX);
  private readonly near = new IdList();

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Only what may hide the source counts. A sun lies on nothing. */
  of(source: Source): Mount {
    const slot = 2 * source.index + +source.isEye;
    const kept = slot < this.kept.length ? this.kept[slot] : undefined;
    const isKnown = kept?.source === source && kept.version === this.scene.version;
    return isKnown ? kept.mount : this.renew(source, slot);
  }

  /** The ids of the casters whose bounds hold a place. Valid until the next call. */
  listNear(place: Place): IdList {
    return this.scene.tree().collectInBox(this.boxRound(place), this.near);
  }

  /** Works out how a place lies on some levels and `Box`es. */
  find(place: Place, { ids, count }: IdList, out: Mount): Mount {
    const { caster } = this, { casters } = this.scene;
    let solid: Wedge[] | undefined, translucent: Wedge[][] | undefined;
    out.clear(place);
    for (let i = 0; i < count; i++) {
      const wedges = caster.hold(casters, ids[i]).wedgesAt(place);
      if (!wedges) continue;
      if (wedges[0].length === 0) {
        // A `Box` that holds a source does not exist for it.
        if (casters.isLevel(ids[i]) && !casters.isTranslucent(ids[i])) return out.bury();
        continue;
      }
      out.allowance = Math.max(out.allowance, caster.allowance);
      if (casters.isTranslucent(ids[i])) (translucent ??= []).push(inWorld(wedges, caster));
      else (solid ??= []).push(...inWorld(wedges, caster));
    }
    if (solid || translucent) out.join(solid ?? [], translucent ?? []);
    return out;
  }

  private renew(source: Source, slot: number): Mount {
    const { scene } = this, { casters, structureLog } = scene;
    while (this.kept.length <= slot) this.kept.push(undefined);
    let kept = this.kept[slot];
    if (kept?.source !== source) kept = this.kept[slot] = new KeptMount(source);
    const { mount, version } = kept;
    kept.version = scene.version;
    // For a source that touches nothing, looking again is quicker than going through the log.
    const holds = structureLog.changedAt <= version ||
      (mount.isOnOpaque && !structureLog.touches(this.boxRound(source), version));
    if (holds && source.movedAt <= version) return mount;
    const near = source.position[3] === 0 ? this.near.clear() : this.listNear(source);
    let count = 0;
    for (let i = 0; i < near.count; i++) {
      const id = near.ids[i], isSolid = casters.isStructure(id) && !casters.receiverOf(id);
      if (isSolid && scene.mayHide(id, source)) near.ids[count++] = id;
    }
    near.count = count;
    return this.find(source, near, mount);
  }

  private boxRound({ position, allowance }: Place): Float64Array {
    const { box } = this;
    for (let i = 0; i < 3; i++) {
      box[i] = position[i] - LIFT * allowance;
      box[i + 3] = position[i] + LIFT * allowance;
    }
    return box;
  }
}

function inWorld(wedges: readonly Wedge[], caster: Caster): Wedge[] {
  return wedges.map((wedge) =>
    wedge.map((normal) => {
      caster.normal.set(normal);
      caster.normalToWorld();
      // Adding 0 turns -0 into 0.
      return [caster.normal[0] + 0, caster.normal[1] + 0, caster.normal[2] + 0];
    })
  );
}
