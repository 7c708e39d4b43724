import js from "@eslint/js";

// tsc reports undefined names, and it knows the globals of Node.js.
export default [js.configs.recommended, { rules: { "no-undef": "off" } }];
