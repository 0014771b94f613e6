/** The cube in which every shape is defined, as a box: the least x, y and z, then the greatest. */
export const CUBE: readonly number[] = [-1, -1, -1, 1, 1, 1];

/**
 * The corners of its faces towards -x, -y, -z, +x, +y and +z, counter-clockwise from outside. A
 * corner's bits 1, 2 and 4 say that its x, y and z are +1.
 */
export const CUBE_FACES: readonly (readonly number[])[] = [
  [0, 4, 6, 2],
  [0, 1, 5, 4],
  [1, 0, 2, 3],
  [5, 1, 3, 7],
  [2, 6, 7, 3],
  [4, 5, 7, 6],
];
