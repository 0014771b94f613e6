declare module "teapot" {
  const teapot: { positions: number[][]; cells: number[][] };
  export default teapot;
}
