import * as PIXI from "pixi.js";
import type { Triangles } from "./figure.ts";
import { isInMemory } from "./read-pixels.ts";

/** Whether a container is a `Mesh` whose picture follows from what is in memory. */
export function isPlainMesh(node: PIXI.Container): node is PIXI.Mesh {
  if (!(node instanceof PIXI.Mesh) || node.shader) return false;
  const { topology, attributes: { aPosition, aUV } } = node.geometry as PIXI.Geometry;
  const { source } = node.texture;
  return topology.startsWith("triangle") && isPairs(aPosition) && isPairs(aUV) &&
    aPosition.buffer !== aUV.buffer && (!source || source.destroyed || isInMemory(source));
}

/** Whether Pixi takes a mesh's points anew in each render, so that nothing tells of a change. */
export function updatesItself(mesh: PIXI.Mesh): boolean {
  return (mesh instanceof PIXI.MeshRope || mesh instanceof PIXI.MeshSimple) && mesh.autoUpdate;
}

/** The triangles that Pixi's next render will draw, with uvs in the whole of the texture's source. */
export function trianglesOf(mesh: PIXI.Mesh): Triangles {
  const { geometry, texture: { textureMatrix } } = mesh, { aPosition, aUV } = geometry.attributes;
  if (geometry instanceof PIXI.RopeGeometry && updatesItself(mesh)) geometry.update();
  const positions = aPosition.buffer.data, ownUvs = aUV.buffer.data as Float32Array;
  const uvs = textureMatrix.isSimple ? ownUvs : textureMatrix.multiplyUvs(ownUvs, ownUvs.slice());
  const listed: ArrayLike<number> = geometry.indexBuffer?.data ??
    Array.from({ length: positions.length / 2 }, (_, i) => i);
  const indices = geometry.topology === "triangle-list"
    ? listed
    : Array.from({ length: 3 * (listed.length - 2) }, (_, i) => listed[Math.floor(i / 3) + i % 3]);
  return { positions, uvs, indices };
}

function isPairs(attribute: PIXI.Attribute | undefined): boolean {
  return attribute !== undefined && !attribute.offset && (attribute.stride || 8) === 8 &&
    (attribute.format ?? "float32x2") === "float32x2";
}
