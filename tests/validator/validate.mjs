// Prints each file's faults as JSON. The package's own command exits with 0 whatever it finds.
import { readFileSync } from "node:fs";
import validate, { getFileFormatFromName } from "@ooxml-tools/validate";

const faults = {};
for (const path of process.argv.slice(2)) {
  try {
    const found = await validate(readFileSync(path), getFileFormatFromName(path));
    faults[path] = found.map((each) => `${each.path.partUri} ${each.path.xpath}: ${each.description}`);
  } catch (error) {
    faults[path] = [`A part cannot be read at all: ${error.stack}`];
  }
}
console.log(JSON.stringify(faults));
