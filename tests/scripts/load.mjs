// The scripts of assets/ that need no page, run in the order in which a browser runs them.
import { readdirSync, readFileSync } from "node:fs";

const ASSETS = new URL("../../assets/", import.meta.url);
const names = readdirSync(ASSETS).filter((name) => name.startsWith("_") && name.endsWith(".js"));
const sources = names.sort().map((name) => readFileSync(new URL(name, ASSETS), "utf8"));

export const cokesim = new Function("window", `${sources.join("\n")}\nreturn cokesim;`)({});
