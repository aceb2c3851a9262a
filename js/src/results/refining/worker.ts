/** The worker's entrance. It is bundled on its own. */

import { answer, type Question } from "./answers";

self.onmessage = ({ data }: MessageEvent<Question>) => {
  try {
    postMessage({ reply: answer(data) });
  } catch (error) {
    postMessage({ error: String(error) });
  }
};
