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
import { rounded, startTable } from "./table.ts";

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
for (const { job, peer, least, aim, run } of [...PEER_ROWS, ...LEVEL_PEER_ROWS].filter(isWanted)) {
  const times = run(), ratio = times.peer / times.ours;
  printPeerRow(
    job,
    peer,
    rounded(times.ours),
    rounded(times.peer),
    ...[ratio, least, aim, times.ours / times.floor].map((value) => `${rounded(value)}×`),
    ratio < least ? "FALLS SHORT" : ratio < aim ? "under the aim" : "",
  );
}

const printCostRow = startTable({ Cost: 50, Measured: 9, Most: 7 });
for (
  const { job, most, unit, run } of [
    ...COST_ROWS,
    ...KEPT_ROWS,
    ...LEVEL_COST_ROWS,
    ...BOUNCE_ROWS,
    ...MEMORY_ROWS,
  ]
    .filter(isWanted)
) {
  const { value, detail } = await run();
  printCostRow(job, rounded(value) + unit, most + unit, detail, value > most ? "FALLS SHORT" : "");
}
