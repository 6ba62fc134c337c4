import { toBase64 } from '../support/base64.js';
import type { Assets } from './assets.js';
import type { PageData } from './project.js';

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M2 2v4h6v4h6v4" fill="none" stroke="#2563eb" stroke-width="2.5"/></svg>',
)}`;

/** The whole playground as one document. Its policy allows no request, and the worker inherits it. */
export async function pageHtml(
  { script, worker, style, licences }: Assets['page'],
  data: PageData,
): Promise<string> {
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${await hashOf(script)}' 'unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    // Only to hear of each save.
    `connect-src ${data.isLive ? "'self'" : "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  // Without a <, nothing in it can end its element.
  const json = JSON.stringify({ ...data, licences }).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>tws-tester playground</title>
<link rel="icon" href="${ICON}">
<style>${style}</style>
</head>
<body>
<noscript>The playground needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script type="text/plain" id="worker">${worker}</script>
<script>${script}</script>
</body>
</html>
`;
}

async function hashOf(text: string): Promise<string> {
  return toBase64(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))));
}
