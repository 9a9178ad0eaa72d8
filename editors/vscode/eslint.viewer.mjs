// Lints the script of `riglint draw`'s page, which is also the preview. See .ci/test-pictures.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

export default defineConfig(js.configs.recommended, ts.configs.strictTypeChecked, {
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    // tsc knows the browser's names.
    "no-undef": "off",
    "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))],
    "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
  },
});
