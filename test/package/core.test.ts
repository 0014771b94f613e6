import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { useBrowser } from "./browser.ts";
import { run, runTool } from "./commands.ts";
import { createProject } from "./project.ts";

const open = useBrowser(), projects = {};
beforeAll(async () => {
  projects.tarball = await createProject("bitecs", inject("tarball"));
  projects.git = await createProject("bitecs", inject("gitUrl"));
});

describe.each(["tarball", "git"])("installed from %s", (source) => {
  test.each(["nodenext", "preserve"])(
    "the example type-checks as %s and runs in Node",
    async (module) => {
      const { root, compile } = projects[source];
      await compile(["readme.ts"], { module, skipLibCheck: false });
      expect(await run(root, process.execPath, "out/readme.js")).toBe("true");
    },
  );

  test("the example type-checks and runs in Deno with no permissions", async () => {
    const { root } = projects[source];
    expect(await runTool(root, "deno", "run", "--check", "--no-prompt", "readme.ts")).toBe("true");
  });

  test("a server gets no Pixi", () => {
    const installed = readdirSync(join(projects[source].root, "node_modules"));
    expect(installed.filter((name) => !name.startsWith(".")))
      .toEqual(["bitecs", "bitecs-shadows", "earcut", "gl-matrix"]);
  });
});

test("git gives the tarball's files, so what holds for one holds for the other", () => {
  const filesOf = ({ root }) => {
    const home = join(root, "node_modules/bitecs-shadows");
    const files = readdirSync(home, { recursive: true }).filter((path) => /\.\w+$/.test(path));
    return new Map(files.map((path) => [path, readFileSync(join(home, path), "utf8")]));
  };
  expect(filesOf(projects.git)).toEqual(filesOf(projects.tarball));
});

test("the types refuse a field that does not exist", async () => {
  const { write, compile } = projects.tarball;
  write(
    "typo.ts",
    `import { getShadows } from "bitecs-shadows";
    getShadows({}).spawn({ Sphere: { raduis: 1 } });`,
  );
  await expect(compile(["typo.ts"], { module: "nodenext" })).rejects.toThrow("'raduis'");
});

describe("in a Vite build", () => {
  const bundle = async (script, text?) => {
    if (text) projects.tarball.write(script, text);
    const site = await projects.tarball.build(script);
    return [...site].filter(([path]) => path.endsWith(".js")).map(([, code]) => code).join("");
  };
  const keep = (names) => `import { ${names} } from "bitecs-shadows"; console.log(${names});`;

  test("the core adds under 100 kB gzipped to the example", async ({ annotate }) => {
    const game = gzipSync(await bundle("readme.ts")).length;
    const bare = `import { createWorld } from "bitecs"; console.log(createWorld());`;
    const added = game - gzipSync(await bundle("bare.ts", bare)).length;
    await annotate(`${added} bytes added, ${game} in all`);
    expect(added).toBeLessThan(100_000);
  });

  test("the core carries no shader text and no Pixi", async () => {
    const all = await bundle("all.ts", `import * as all from "bitecs-shadows"; console.log(all);`);
    expect(all).toContain("createShadowPlugin");
    expect(all).not.toMatch(/\bvec[234]\(|\bfloat \w/);
    expect(all).not.toMatch(/pixi/i);
  });

  // Each part is known by its name in its error messages, which minifying keeps.
  test.each([
    ["renderImage", "createShadowPlugin"],
    ["perspectiveCamera", "topDownCamera"],
    ["createShadowPlugin", "topDownCamera"],
  ])("%s shakes out of a game that imports %s", async (unused, used) => {
    const message = new RegExp(`["\`]${unused}`);
    expect(await bundle("both.ts", keep(`${used}, ${unused}`))).toMatch(message);
    expect(await bundle("one.ts", keep(used))).not.toMatch(message);
  });

  test("the example runs under a Content Security Policy without unsafe-eval", async () => {
    const { write, build } = projects.tarball;
    // The second line shows that the policy is in force.
    write(
      "strict.ts",
      `import "./readme.ts";
      try { new Function(""); } catch (error) { console.log(error.name); }`,
    );
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`;
    const { logs } = await open(await build("strict.ts", policy));
    expect(await logs()).toEqual(["true", "EvalError"]);
  });

  test("the example runs in a worker", async () => {
    const { write, build } = projects.tarball;
    write("forward.ts", `console.log = (value) => postMessage(value);`);
    write("worker.ts", `import "./forward.ts"; import "./readme.ts";`);
    write(
      "host.ts",
      `globalThis.answer = new Promise((resolve) => {
      const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
      worker.onmessage = worker.onerror = (event) => resolve(event.data ?? event.message);
    });`,
    );
    const { page } = await open(await build("host.ts"));
    expect(await page.evaluate("answer")).toBe(true);
  });
});
