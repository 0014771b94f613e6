// Prints the benchmark's tables. An argument runs only the rows whose names contain it.
import { cpus } from "node:os";
import process from "node:process";
import { BOUNCE_ROWS } from "./bounce-rows.ts";
import { COST_ROWS } from "./cost-rows.ts";
import { useEveryFeature } from "./every-feature.ts";
import { KEPT_ROWS } from "./kept-rows.ts";
import { LEVEL_COST_ROWS, LEVEL_PEER_ROWS } from "./level-rows.ts";
import { MEMORY_ROWS } from "./memory-rows.ts";
import { PEER_ROWS } from "./peer-rows.ts";
import { SIGHT_COST_ROWS, SIGHT_PEER_ROWS } from "./sight-rows.ts";
import { SOFT_ROWS } from "./soft-rows.ts";
import { rounded, startTable } from "./table.ts";
import { WALL_PEER_ROWS } from "./wall-rows.ts";

const peerRows = [...PEER_ROWS, ...LEVEL_PEER_ROWS, ...WALL_PEER_ROWS, ...SIGHT_PEER_ROWS];
const costRows = [
  ...COST_ROWS,
  ...KEPT_ROWS,
  ...LEVEL_COST_ROWS,
  ...SOFT_ROWS,
  ...SIGHT_COST_ROWS,
  ...BOUNCE_ROWS,
  ...MEMORY_ROWS,
];

const isWanted = ({ job }: { job: string }): boolean => job.includes(process.argv[2] ?? "");

const { deno, node } = process.versions;
console.log(`${deno ? `Deno ${deno}` : `Node ${node}`}, ${cpus().length} × ${cpus()[0]?.model}`);
useEveryFeature();

const printPeerRow = startTable({
  Job: 47,
  Beside: 29,
  "Our ms": 7,
  "Its ms": 7,
  Ratio: 6,
  Least: 6,
  Aim: 4,
  "Over floor": 11,
});
const times = (value?: number): string => value === undefined ? "" : `${rounded(value)}×`;
for (const { job, peer, differs, least, aim, run } of peerRows.filter(isWanted)) {
  const measured = run(), ratio = measured.peer / measured.ours;
  printPeerRow(
    job,
    peer,
    rounded(measured.ours),
    rounded(measured.peer),
    ...[ratio, least, aim, measured.ours / measured.floor].map(times),
    ratio < (least ?? 0) ? "FALLS SHORT" : ratio < (aim ?? 0) ? "under the aim" : "",
  );
  console.log(`    ${differs}`);
}

const printCostRow = startTable({ Cost: 50, Measured: 9, Most: 7 });
for (const { job, most, unit, run } of costRows.filter(isWanted)) {
  const { value, detail } = await run();
  printCostRow(job, rounded(value) + unit, most + unit, detail, value > most ? "FALLS SHORT" : "");
}
