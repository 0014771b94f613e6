import { SEAM, THIN } from "../constants.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

/** Its corners are (-1, 0, -1), (1, 0, -1) and (0, 0, 1), so that the cube's centre is inside it. */
export const triangle: Primitive = definePrimitive({
  name: "triangle",
  component: "Triangle",
  solid: false,
  convex: true,
  slanted: true,

  fit({ Triangle }, entity, fit) {
    const ax = Triangle.ax[entity], ay = Triangle.ay[entity], az = Triangle.az[entity];
    const ux = (Triangle.bx[entity] - ax) / 2, vx = (Triangle.cx[entity] - ax - ux) / 2;
    const uy = (Triangle.by[entity] - ay) / 2, vy = (Triangle.cy[entity] - ay - uy) / 2;
    const uz = (Triangle.bz[entity] - az) / 2, vz = (Triangle.cz[entity] - az - uz) / 2;
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const thickness = area === 0 ? 0 : THIN / Math.sqrt(area);
    const basis = fit.startBasis();
    basis[0] = ux;
    basis[1] = uy;
    basis[2] = uz;
    basis[3] = nx * thickness;
    basis[4] = ny * thickness;
    basis[5] = nz * thickness;
    basis[6] = vx;
    basis[7] = vy;
    basis[8] = vz;
    basis[9] = ax + ux + vx;
    basis[10] = ay + uy + vy;
    basis[11] = az + uz + vz;
    return triangle;
  },

  extent(span) {
    span.low = Math.min(span.z, -span.z - Math.abs(span.x));
    span.high = Math.max(span.z, -span.z + Math.abs(span.x));
  },

  intersect(ray) {
    const t = -ray.oy / ray.dy, x = ray.ox + t * ray.dx, z = ray.oz + t * ray.dz;
    ray.offer(z >= -1 - SEAM && 2 * Math.abs(x) + z <= 1 + SEAM ? t : NaN, 0, 1, 0);
  },

  tessellate(out) {
    out.addVertex(-1, 0, -1);
    out.addVertex(1, 0, -1);
    out.addVertex(0, 0, 1);
    return out.closePolygon(3);
  },

  outline(out) {
    out.addPoint(-1, 0, -1);
    out.addPoint(1, 0, -1);
    out.addPoint(0, 0, 1);
  },
});
