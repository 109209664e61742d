import js from "@eslint/js";
import globals from "globals";

export default [
  // Older than the linter. A script that is rewritten leaves this list.
  { ignores: ["_base", "export", "network", "page", "plots", "router"].map((name) => `assets/${name}.js`) },
  js.configs.recommended,
  { languageOptions: { sourceType: "script", globals: { ...globals.browser, cokesim: "readonly" } } },
];
