/** Bytes. Past the first, what the last two runs did not use is dropped. Past the second, anything is. */
const ROOM = 8_000_000;
const MOST_ROOM = 48_000_000;
/** Bytes. About what an entry takes besides its arrays. */
const OVERHEAD = 1000;

/** Something that can be worked out again. It lives in a map, until a `Cache` drops it. */
export abstract class Entry {
  /** The scene's version in which it was last used. */
  usedAt = 0;
  bytes = 0;
  home: Map<number, Entry> | undefined = undefined;
  key = 0;
}

/** Bounds the memory of entries, by dropping those that have gone unused for longest. */
export class Cache {
  private entries: Entry[] = [];
  private bytes = 0;
  /** The size at which it next looks for something to drop. */
  private limit = ROOM;

  add<T extends Entry>(entry: T, home: Map<number, T>, key: number, version: number): T {
    if (this.bytes > this.limit) this.dropOldest(version);
    home.set(key, entry);
    entry.home = home;
    entry.key = key;
    this.entries.push(entry);
    return entry;
  }

  /** Says how much an entry's arrays take now. */
  weigh(entry: Entry, bytes: number): void {
    if (!entry.home) return;
    this.bytes += bytes + OVERHEAD - entry.bytes;
    entry.bytes = bytes + OVERHEAD;
  }

  private dropOldest(version: number): void {
    const entries = this.entries.sort((a, b) => a.usedAt - b.usedAt);
    let count = 0;
    for (const entry of entries) {
      if (this.bytes <= 0.75 * (entry.usedAt < version - 1 ? ROOM : MOST_ROOM)) break;
      entry.home!.delete(entry.key);
      entry.home = undefined;
      this.bytes -= entry.bytes;
      count++;
    }
    this.entries = entries.slice(count);
    this.limit = Math.max(ROOM, this.bytes / 0.75);
  }
}
