"use strict";

const path = require("node:path");

const libraries = {
  "linux-x64": "linux-amd64/ukpb.so",
  "linux-arm64": "linux-arm64/ukpb.so",
  "darwin-x64": "darwin-amd64/ukpb.dylib",
  "darwin-arm64": "darwin-arm64/ukpb.dylib",
  "win32-x64": "windows-amd64/ukpb.dll",
};

function getLoadablePath() {
  const platform = `${process.platform}-${process.arch}`;
  if (!libraries[platform]) {
    throw new Error(
      `ukpb: this package has no library for ${platform}, only for ${Object.keys(libraries).join(", ")}. ` +
        "Build one with `make library`, and pass its path to loadExtension.",
    );
  }
  return path.join(__dirname, libraries[platform]);
}

function load(db) {
  db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
