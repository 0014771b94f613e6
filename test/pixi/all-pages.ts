// Runs in the browser: every page of this folder at once, so that their tests share one renderer.
const PAGES = import.meta.glob<Record<string, (...args: unknown[]) => unknown>>("./*-page.ts", {
  eager: true,
});

export function callPage(file: string, name: string, args: unknown[]) {
  return PAGES[`./${file}`][name](...args);
}
