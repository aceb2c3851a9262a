/** For `tests/panel/test_links.py`: addresses in, and the states and links that they lead to out. */

import { readFileSync } from "node:fs";
import { fromLink, toLink } from "../src/activities/link";
import type { State } from "../src/state/state";

const { state, links }: { state: State; links: string[] } = JSON.parse(readFileSync(0, "utf8"));
const bare = ({ _datasets, _presets, tour, ...rest }: State) => rest;
const answers = links.map((link) => {
  const found = fromLink(state, link);
  const written = toLink(state, found.state);
  const again = fromLink(state, written);
  return { shown: bare(found.state), ignored: found.ignored, written, again: bare(again.state) };
});
process.stdout.write(JSON.stringify(answers));
