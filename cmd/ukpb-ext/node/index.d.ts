/** A connection of better-sqlite3, node:sqlite or bun:sqlite. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** Returns the path of the library for this platform, or throws if the package has none. */
export function getLoadablePath(): string;

/** Adds the ukpb functions to a connection. With node:sqlite, open it with `{ allowExtension: true }`. */
export function load(db: Database): void;
