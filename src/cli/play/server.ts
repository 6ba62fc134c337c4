import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Project } from '../../playground/project.js';
import { codeOf, reasonOf, usageError } from '../command-error.js';
import { USUAL_PORT } from '../options.js';

const LOOPBACK = '127.0.0.1';
const PORTS_TO_TRY = 50;

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'content-security-policy': "frame-ancestors 'none'",
};

export interface Content {
  page(): Promise<string>;
  /** The current version, if there are files to follow. */
  readonly project: (() => Project) | undefined;
}

/** Serves the page at `/` and each version of the project at `/changes`. No request ever leads to a file. */
export async function serve(wantedPort: number | undefined, content: Content) {
  const server = createServer();
  const port = await listen(server, wantedPort);
  const listeners = new Set<ServerResponse>();
  const tell = (listener: ServerResponse): unknown =>
    listener.write(`data: ${JSON.stringify(content.project!())}\n\n`);

  server.on('request', (request, response) => {
    const start = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` });
    const path = request.url!.split('?')[0];
    if (!isOwn(request, port)) start(403, 'text/plain').end(`Open http://${LOOPBACK}:${port}/ itself.\n`);
    else if (request.method !== 'GET') start(405, 'text/plain').end('The playground takes only GET.\n');
    else if (path === '/') void content.page().then((html) => start(200, 'text/html').end(html));
    else if (path === '/changes' && content.project) {
      listeners.add(start(200, 'text/event-stream').on('close', () => listeners.delete(response)));
      tell(response);
    } else start(404, 'text/plain').end('The playground has only its page.\n');
  });
  return {
    address: `http://${LOOPBACK}:${port}/`,
    announce: (): void => listeners.forEach(tell),
    close: (): void => server.close().closeAllConnections(),
  };
}

/** Another site could point a name of its own at this address, or have the browser send a request here. */
function isOwn({ headers }: IncomingMessage, port: number): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  const { host = '', origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
  // A link may lead here. The page that has it cannot read what opens.
  const isWelcome = site === 'none' || site === 'same-origin' || destination === 'document';
  return hosts.includes(host) && (origin === undefined || origin === `http://${host}`) && isWelcome;
}

async function listen(server: Server, wanted: number | undefined): Promise<number> {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return port;
    } catch (error) {
      const isTaken = codeOf(error) === 'EADDRINUSE';
      if (isTaken && wanted === undefined && port < USUAL_PORT + PORTS_TO_TRY) continue;
      throw usageError(
        `Cannot listen on port ${port}: ${isTaken ? 'it is in use' : reasonOf(error)}. Give another --port.`,
      );
    }
  }
}
