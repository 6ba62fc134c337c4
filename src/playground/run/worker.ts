// The user's code runs here, so that the page can end it.
import type { Reply, Request } from '../protocol.js';
import { answer } from './answer.js';

declare const self: {
  onmessage: (event: { data: Request }) => void;
  postMessage(reply: Reply): void;
};

// The user's line can lie deep under the engine's.
Error.stackTraceLimit = 100;

const reply = self.postMessage.bind(self);

self.onmessage = ({ data }) => {
  reply({ doing: 'as it began' });
  answer(data, (doing) => reply({ doing }))
    .then((result) => reply({ result }))
    .catch((error: unknown) => reply({ failure: String(error) }));
};
