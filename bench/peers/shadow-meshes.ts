import * as THREE from "three";
import { ShadowMesh } from "three/addons/objects/ShadowMesh.js";
import { type Part, type Point, riseIn, type Solid } from "../scenes.ts";

/** The usual planar shadow in three.js: one `ShadowMesh` for each part. */
export class ShadowMeshes {
  private readonly parts: Part[];
  private readonly meshes: THREE.Mesh[];
  private readonly shadows: ShadowMesh[];
  private readonly floor = new THREE.Plane(new THREE.Vector3(0, 1, 0), 0);
  private readonly lamp = new THREE.Vector4();

  constructor(parts: Part[]) {
    const geometries: Record<Solid, THREE.BufferGeometry> = {
      Sphere: new THREE.SphereGeometry(1, 48, 24),
      Cylinder: new THREE.CylinderGeometry(1, 1, 2, 48),
      Cone: new THREE.ConeGeometry(1, 2, 48),
      Box: new THREE.BoxGeometry(2, 2, 2),
    };
    this.parts = parts;
    const material = new THREE.MeshBasicMaterial();
    this.meshes = parts.map(({ solid, radius, at, turn }) => {
      const mesh = new THREE.Mesh(geometries[solid], material);
      mesh.position.set(...at);
      mesh.quaternion.set(...turn);
      mesh.scale.setScalar(radius);
      mesh.updateMatrixWorld();
      return mesh;
    });
    this.shadows = this.meshes.map((mesh) => new ShadowMesh(mesh));
  }

  /** Only places change, so it writes those straight into the matrices. */
  moveCasters(frame: number): void {
    const { meshes, parts } = this, rise = riseIn(frame);
    for (let i = 0; i < meshes.length; i++) {
      const { at } = parts[i];
      meshes[i].matrixWorld.setPosition(at[0], at[1] + rise, at[2]);
    }
  }

  step(lamp: Point): void {
    const { shadows } = this;
    this.lamp.set(...lamp, 1);
    for (let i = 0; i < shadows.length; i++) shadows[i].update(this.floor, this.lamp);
  }

  /** The box round a part's flattened vertices. */
  boundsOf(part: number): THREE.Box3 {
    const { geometry, matrix } = this.shadows[part], { position } = geometry.attributes;
    const bounds = new THREE.Box3(), vertex = new THREE.Vector3();
    for (let i = 0; i < position.count; i++) {
      bounds.expandByPoint(vertex.fromBufferAttribute(position, i).applyMatrix4(matrix));
    }
    return bounds;
  }
}
