import js from "@eslint/js";

const globals = { Buffer: false, WebAssembly: false, console: false, process: false };

export default [{ ignores: ["build"] }, js.configs.recommended, { languageOptions: { globals } }];
