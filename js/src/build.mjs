/** Bundles the front end, headed by the licences of all that it holds. `--watch` keeps at it. */

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { build as buildOnce, context } from "esbuild";

const BUNDLE = "lorenz_widget/panel/static/panel.js";
const COMMON = { bundle: true, minify: true, target: "es2022", metafile: true, write: false };
const watching = process.argv.includes("--watch");

/** Each licence once, after the names of the packages under it. */
function notices({ inputs }) {
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput);
  const packages = used.flatMap((path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
  const byText = new Map();
  for (const name of new Set(packages.sort())) {
    const file = readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file));
    const text = readFileSync(`node_modules/${name}/${file}`, "utf8").trim();
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  const parts = [...byText].map(([text, names]) => `${names.join(", ")}:\n\n${text}`);
  const own = "lorenz-widget, under the MIT licence. It includes the following.";
  return `/*! ${[own, ...parts].join("\n\n").replaceAll("*/", "* /")}\n*/\n`;
}

function write({ errors, metafile, outputFiles }) {
  if (errors.length) return;
  mkdirSync(dirname(BUNDLE), { recursive: true });
  writeFileSync(BUNDLE, notices(metafile.outputs[BUNDLE]) + outputFiles[0].text);
}

/** `import text from "./file?script"` gives that file bundled, for a worker to run from a blob. */
function scripts({ onResolve, onLoad }) {
  onResolve({ filter: /\?script$/ }, ({ path, resolveDir }) => ({
    path: relative(".", resolve(resolveDir, path.replace("?script", ".ts"))),
    namespace: "script",
  }));
  onLoad({ filter: /./, namespace: "script" }, async ({ path }) => {
    const { outputFiles, metafile } = await buildOnce({ ...COMMON, entryPoints: [path] });
    const watchFiles = Object.keys(metafile.inputs).map((input) => resolve(input));
    return { contents: outputFiles[0].text, loader: "text", watchFiles };
  });
}

const build = await context({
  ...COMMON,
  entryPoints: ["js/src/index.ts"],
  outfile: BUNDLE,
  format: "esm",
  loader: { ".css": "text" },
  logLevel: watching ? "info" : "warning",
  plugins: [
    { name: "scripts", setup: scripts },
    { name: "notices", setup: ({ onEnd }) => onEnd(write) },
  ],
});
if (watching) await build.watch();
else await build.rebuild().finally(() => build.dispose());
