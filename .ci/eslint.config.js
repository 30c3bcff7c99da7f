import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    // The page joins the files into one strict script.
    languageOptions: { sourceType: "script", parserOptions: { ecmaFeatures: { impliedStrict: true } } },
    // tsc finds undefined names, and knows the browser's and those of the other files.
    rules: { "no-undef": "off", eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-eval": "error" },
  },
];
