import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { "no-nested-ternary": "error", "no-sequences": ["error", { allowInParentheses: false }] } },
  { files: ["assets/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // _base.js declares what the other scripts share.
  { files: ["assets/*.js"], ignores: ["assets/_base.js"], languageOptions: { globals: { cokesim: "readonly" } } },
  { files: ["tests/scripts/*.mjs"], languageOptions: { globals: globals.node } },
];
