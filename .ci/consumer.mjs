// A user's program: run a file of SQL, then print the rows of a query.
import { readFileSync, writeSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { load } from "ukpb";

const db = new DatabaseSync(":memory:", { allowExtension: true });
load(db);
db.exec(readFileSync(process.argv[2], "utf8"));
// Under Wine, console.log cannot open a pipe.
writeSync(1, JSON.stringify(db.prepare(process.argv[3]).all()));
