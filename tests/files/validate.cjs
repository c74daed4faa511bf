// Runs the Khronos validator on each file given, and prints a JSON list: for each, the count of each error code.
const fs = require("node:fs/promises");
const path = require("node:path");
const validator = require("gltf-validator");

async function countErrors(file) {
  const read = async (name) => new Uint8Array(await fs.readFile(name));
  const externalResourceFunction = (uri) => read(path.join(path.dirname(file), decodeURIComponent(uri)));
  let report;
  try {
    report = await validator.validateBytes(await read(file), { externalResourceFunction, maxIssues: 0 });
  } catch {
    return { UNREADABLE: 1 };
  }
  const counts = {};
  for (const { code, severity } of report.issues.messages) {
    if (severity === 0) counts[code] = (counts[code] ?? 0) + 1;
  }
  return counts;
}

(async () => {
  const results = [];
  for (const file of process.argv.slice(2)) results.push(await countErrors(file));
  console.log(JSON.stringify(results));
})();
